<!-- A dialog that adds teams from a file, from pasted rows or by count, or enters existing ones. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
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
  import { readStored, writeStored } from '$lib/storage';
  import { getJuryContest } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import { issued, PASTED_ROWS } from './issued.svelte';
  import OtherTeams from './OtherTeams.svelte';
  import RosterColumns from './RosterColumns.svelte';
  import RosterPreview from './RosterPreview.svelte';
  import { encodeAll } from './sources';
  import { t } from './text';

  interface Props {
    dropped?: Api['RosterSource'];
    /** Opens with the teams of the event's other contests. */
    entersExisting?: boolean;
    onclose: () => void;
  }

  let { dropped, entersExisting, onclose }: Props = $props();

  /** The preview waits for a pause in the typing. */
  const PAUSE_MS = 300;

  const contest = getJuryContest();
  const given = copyOf(() => dropped);
  let tab: keyof typeof t.sources = $state(copyOf(() => entersExisting) ? 'existing' : 'file');
  const droppedPaths = given?.kind === 'paths' ? given.paths : [];
  /** The files that were dropped or chosen. A path in the field takes their place. */
  let files = $state.raw(droppedPaths.length === 1 ? undefined : given);
  let path = $state(droppedPaths.length === 1 ? droppedPaths.join() : '');
  const fileNames = $derived.by(() => {
    if (files?.kind === 'files') return files.files.map((it) => it.name);
    return files?.kind === 'paths' ? files.paths.map((it) => it.replace(/.*\//, '')) : [];
  });
  let text = $state(readStored<string>(PASTED_ROWS, 'tab') ?? '');
  $effect(() => void writeStored(PASTED_ROWS, text || undefined, 'tab'));
  let chosen: string[] = $state([]);
  const tabs = $derived(
    optionsOf(t.sources).filter(
      ([it]) => it !== 'existing' || it === tab || contest.otherTeams.length > 0,
    ),
  );
  let count: number | null | undefined = $state(30);

  const source: Api['RosterSource'] | undefined = $derived.by(() => {
    if (tab === 'text') return text.trim() ? { kind: 'text', text } : undefined;
    if (tab === 'existing')
      return chosen.length > 0 ? { kind: 'existing', teams: [...chosen] } : undefined;
    if (tab === 'count') return count ? { kind: 'count', count } : undefined;
    return path.trim() ? { kind: 'path', path: path.trim() } : files;
  });
  let previewed: Api['RosterSource'] | undefined = $state.raw();
  $effect(() => {
    const next = source;
    const timer = setTimeout(() => (previewed = next), PAUSE_MS);
    return () => clearTimeout(timer);
  });

  /** What the organizer has said about the columns. Another roster starts afresh. */
  let mapping: Required<Api['RosterMapping']> = $derived.by(() => {
    void previewed;
    return { sheets: [], layouts: [] };
  });
  const sheets = new Resource(
    () =>
      previewed &&
      unwrap(api.POST('/api/v1/roster-sheets', { body: { source: previewed, mapping } })),
  );

  const send = (source: Api['RosterSource'], is_preview: boolean) =>
    unwrap(
      api.POST('/api/v1/contests/{contest}/roster', {
        ...contest.requestOptions,
        body: { source, is_preview, mapping },
      }),
    );
  const preview = new Resource(() => previewed && send(previewed, true), ['teams']);
  const plan = $derived(
    source === previewed && !preview.isLoading && !preview.error ? preview.value : undefined,
  );

  let showsColumns = $state(false);
  $effect(() => {
    if (preview.error) showsColumns = true;
  });

  async function pick(picked: File[]) {
    files = { kind: 'files', files: await encodeAll(picked) };
    path = '';
  }

  async function add() {
    if (!source) return;
    const { kind } = source;
    const done = await send(source, false);
    toast(t.added(done.accounts.length));
    if (kind === 'text') writeStored(PASTED_ROWS, undefined, 'tab');
    void contest.logins.refresh();
    issued.add(done);
  }
</script>

<Dialog
  title={t.add}
  wide
  action={plan ? t.confirm(plan.accounts.length) : t.add}
  disabled={!plan?.accounts.length}
  onsubmit={add}
  {onclose}
>
  <Tabs label={t.source} {tabs} bind:current={tab}>
    {#if tab === 'file'}
      <p class="muted">{t.fileHint}</p>
      <div class="row">
        <FileButton label={t.chooseFile} multiple onpick={pick} />
        {#if !path}<span class="mono typed">{fileNames.join(', ')}</span>{/if}
      </div>
      {#if session.user?.is_at_host}<PathField
          label={t.path}
          browse={common.browse}
          picks="file"
          bind:value={path}
        />{/if}
    {:else if tab === 'text'}
      <TextField label={t.rows} hint={t.rowsHint} rows={6} literal bind:value={text} />
    {:else if tab === 'existing'}
      <OtherTeams bind:chosen />
    {:else}
      <NumberField label={t.count} min={1} bind:value={count} />
    {/if}
  </Tabs>
  {#if preview.error}<Notice tone="bad">{messageOf(preview.error)}</Notice>{/if}
  {#if sheets.value?.length && !sheets.error}
    <details bind:open={showsColumns}>
      <summary>{t.columns.title}</summary>
      {#if showsColumns}<div class="stack">
          <RosterColumns sheets={sheets.value} bind:mapping />
        </div>{/if}
    </details>
  {/if}
  {#if preview.value && !preview.error}
    <RosterPreview plan={preview.value} />
  {/if}
</Dialog>
