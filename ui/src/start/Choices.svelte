<!-- The ways to create or open an event. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import type { Snippet } from 'svelte';
  import { Button, Card, Checkbox, Form, TextField, toastError } from '$lib/components';
  import {
    readLibrary,
    type EventTemplate,
    type EventToOpen,
    type RecentEvent,
  } from '$lib/desktop';
  import PathField from '$lib/desktop/PathField.svelte';
  import KindSelect from '$lib/kinds/KindSelect.svelte';
  import FromTemplate from './FromTemplate.svelte';
  import Recent from './Recent.svelte';
  import { t } from './text';

  interface Props {
    onopen: (event: EventToOpen) => Promise<void>;
    /** Shown beside the form, where a long list of recent events cannot push it off the screen. */
    children: Snippet;
  }

  let { onopen, children }: Props = $props();

  let name = $state('');
  let kind: Api['ContestKind'] = $state('icpc');
  let place = $state('');
  let folder = $state('');
  let template: string | undefined = $state();
  let simulate = $state(false);
  let recent: RecentEvent[] | undefined = $state.raw();

  async function refresh() {
    const library = await readLibrary();
    recent = library.recent;
    place ||= library.place;
  }

  /** An event that was made and could not be served is listed too. */
  const open = (event: EventToOpen) =>
    onopen(event).finally(() => void refresh().catch(() => undefined));
  const create = (name: string, template?: EventTemplate) =>
    open({
      kind: 'new',
      name: name.trim() || t.defaultName,
      place: place.trim(),
      template,
      contest_kind: kind,
    });

  refresh().catch(toastError);
</script>

<div class="columns">
  <Card title={t.create} hint={t.createHint}>
    <Form action={t.createAction} onsubmit={() => create(name)}>
      <TextField label={t.name} placeholder={t.namePlaceholder} maxlength={100} bind:value={name} />
      <KindSelect bind:value={kind} />
      <PathField label={t.place} browse={t.choose} required bind:value={place} />
    </Form>
  </Card>
  <div class="stack">
    <Card title={t.demo} hint={t.demoHint}>
      <Checkbox label={t.simulate} hint={t.simulateHint} bind:checked={simulate} />
      <div><Button onclick={() => open({ kind: 'demo', simulate })}>{t.demoAction}</Button></div>
    </Card>
    {@render children()}
  </div>
</div>

{#if recent}
  <Recent
    events={recent}
    onopen={(folder) => open({ kind: 'folder', folder })}
    ontemplate={(folder) => (template = folder)}
    onchange={refresh}
  />
{/if}

<Card title={t.other}>
  <Form action={t.openAction} onsubmit={() => open({ kind: 'folder', folder: folder.trim() })}>
    <PathField
      label={t.folder}
      hint={t.folderHint}
      browse={t.browse}
      required
      bind:value={folder}
    />
    {#snippet buttons()}
      <Button kind="quiet" disabled={!folder.trim()} onclick={() => (template = folder.trim())}>
        {t.template.action}
      </Button>
    {/snippet}
  </Form>
</Card>

{#if template}
  <FromTemplate folder={template} oncreate={create} onclose={() => (template = undefined)} />
{/if}

<style>
  .columns {
    align-items: stretch;
  }
</style>
