<!-- The recent events, and what can be done to each without opening it. -->
<script lang="ts">
  import { Button, Card, confirmThen, Dialog, TextField } from '$lib/components';
  import { actOnEvent, showInFolder, type DocumentAction, type RecentEvent } from '$lib/desktop';
  import { t as desktop } from '$lib/desktop/text';
  import { formatMoment } from '$lib/format';
  import { Copy, FolderOpen, Pencil, Plus, Trash, X } from '$lib/icons';
  import { strings } from '$lib/text';
  import { t as all } from './text';

  interface Props {
    events: RecentEvent[];
    onopen: (folder: string) => Promise<void>;
    ontemplate: (folder: string) => void;
    onchange: () => Promise<void>;
  }

  let { events, onopen, ontemplate, onchange }: Props = $props();

  const t = all.recent;
  const FIRST_SHOWN = 5;
  let showsAll = $state(false);
  let naming: { kind: 'rename' | 'duplicate'; folder: string; name: string } | undefined = $state();

  async function act(folder: string, action: DocumentAction) {
    await actOnEvent(folder, action);
    await onchange();
  }

  const trash = ({ name, folder }: RecentEvent) =>
    confirmThen(
      { title: t.trashTitle(name), body: t.trashBody(folder), action: t.trash, danger: true },
      () => act(folder, { kind: 'trash' }),
    );

  function originOf({ origin }: RecentEvent): string | undefined {
    if (origin?.kind === 'backup') return t.restored(origin.made && formatMoment(origin.made));
    return origin?.kind === 'duplicate' ? t.copyOf(origin.of) : origin ? t.tookOver : undefined;
  }

  const factsOf = (event: RecentEvent) =>
    [originOf(event), all.submissions(event.submissions), t.opened(formatMoment(event.opened))]
      .filter(Boolean)
      .join(' · ');

  function actionsOf(event: RecentEvent) {
    const { name, folder } = event;
    return [
      [FolderOpen, desktop.showInFolder, () => showInFolder(folder)],
      [Pencil, t.rename, () => (naming = { kind: 'rename', folder, name })],
      [Copy, t.duplicate, () => (naming = { kind: 'duplicate', folder, name: t.copyName(name) })],
      [Plus, all.template.action, () => ontemplate(folder)],
      [X, t.forget, () => act(folder, { kind: 'forget' })],
      [Trash, t.trash, () => trash(event)],
    ] as const;
  }
</script>

<Card title={t.title} flush>
  <ul class="plain divided">
    {#each showsAll ? events : events.slice(0, FIRST_SHOWN) as event (event.folder)}
      <li>
        <div class="grow">
          <strong class="typed">{event.name}</strong>
          <p class="small typed">{factsOf(event)}</p>
          <p class="muted small typed">{event.folder}</p>
        </div>
        <div class="actions">
          {#each actionsOf(event) as [icon, label, onclick] (label)}
            <Button kind="quiet" small {icon} label="{label}: {event.name}" {onclick} />
          {/each}
        </div>
        <Button small label={t.openNamed(event.name)} onclick={() => onopen(event.folder)}>
          {strings.open}
        </Button>
      </li>
    {:else}
      <li class="muted">{t.none}</li>
    {/each}
    {#if !showsAll && events.length > FIRST_SHOWN}
      <li><Button small onclick={() => (showsAll = true)}>{t.showAll(events.length)}</Button></li>
    {/if}
  </ul>
</Card>

{#if naming}
  {@const { kind, folder, name } = naming}
  <Dialog
    title={t[`${kind}Title`]}
    action={t[kind]}
    onsubmit={() => act(folder, { kind, name })}
    onclose={() => (naming = undefined)}
  >
    <TextField
      label={all.name}
      hint={t[`${kind}Hint`]}
      maxlength={100}
      required
      bind:value={naming.name}
    />
  </Dialog>
{/if}

<style>
  li {
    display: flex;
    align-items: center;
    gap: var(--space-3);
  }

  .actions {
    display: flex;
  }
</style>
