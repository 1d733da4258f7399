<!-- A dialog that adds teams from a file, from pasted rows or by count. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { encoded } from '$lib/api/upload';
  import {
    Dialog,
    FileButton,
    messageOf,
    Notice,
    NumberField,
    Tabs,
    TextField,
    toast,
  } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import PathField from '$lib/desktop/PathField.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import { issued } from './issued.svelte';
  import RosterPreview from './RosterPreview.svelte';
  import { t } from './text';

  let { dropped, onclose }: { dropped?: Api['RosterSource']; onclose: () => void } = $props();

  /** The preview waits for a pause in the typing. */
  const PAUSE_MS = 300;

  const contest = getJuryContest();
  const given = copyOf(() => dropped);
  let tab: keyof typeof t.sources = $state('file');
  let file = $state.raw(given?.kind === 'file' ? given.file : undefined);
  let path = $state(given?.kind === 'path' ? given.path : '');
  let text = $state('');
  let count: number | null | undefined = $state(30);

  const source: Api['RosterSource'] | undefined = $derived.by(() => {
    if (tab === 'text') return text.trim() ? { kind: 'text', text } : undefined;
    if (tab === 'count') return count ? { kind: 'count', count } : undefined;
    return path.trim() ? { kind: 'path', path: path.trim() } : file && { kind: 'file', file };
  });
  let previewed: Api['RosterSource'] | undefined = $state.raw();
  $effect(() => {
    const next = source;
    const timer = setTimeout(() => (previewed = next), PAUSE_MS);
    return () => clearTimeout(timer);
  });

  const send = (source: Api['RosterSource'], is_preview: boolean) =>
    unwrap(
      api.POST('/api/v1/contests/{contest}/roster', {
        ...contest.requestOptions,
        body: { source, is_preview },
      }),
    );
  const preview = new Resource(() => previewed && send(previewed, true));
  const plan = $derived(source === previewed && !preview.isLoading ? preview.value : undefined);

  async function pick([picked]: File[]) {
    file = picked && (await encoded(picked.name, picked));
    path = '';
  }

  async function add() {
    if (!source) return;
    const done = await send(source, false);
    toast(t.added(done.accounts.length));
    issued.add(contest, done);
  }
</script>

<Dialog
  title={t.add}
  wide
  action={plan ? t.confirm(plan.accounts.length) : t.add}
  disabled={!plan}
  onsubmit={add}
  {onclose}
>
  <Tabs label={t.source} tabs={optionsOf(t.sources)} bind:current={tab}>
    {#if tab === 'file'}
      <p class="muted">{t.fileHint}</p>
      <div class="row">
        <FileButton label={t.chooseFile} onpick={pick} />
        {#if file && !path}<span class="mono typed">{file.name}</span>{/if}
      </div>
      {#if session.user?.is_at_host}<PathField
          label={t.path}
          browse={common.browse}
          picks="file"
          bind:value={path}
        />{/if}
    {:else if tab === 'text'}
      <TextField label={t.rows} hint={t.rowsHint} rows={6} literal bind:value={text} />
    {:else}
      <NumberField label={t.count} min={1} bind:value={count} />
    {/if}
  </Tabs>
  {#if preview.error}
    <Notice tone="bad">{messageOf(preview.error)}</Notice>
  {:else if preview.value}
    <RosterPreview plan={preview.value} />
  {/if}
</Dialog>
