<!-- A dialog about what keeps an event from opening, with the ways to go on. -->
<script lang="ts">
  import { Button, Dialog, NumberField } from '$lib/components';
  import type { EventToOpen, Obstacle } from '$lib/desktop';
  import { formatMoment } from '$lib/format';
  import { t } from './text';

  interface Props {
    obstacle: Obstacle;
    onopen: (event: EventToOpen, listen?: string) => Promise<void>;
    onclose: () => void;
  }

  let { obstacle, onopen, onclose }: Props = $props();

  const PORT = /\d+$/;
  // svelte-ignore state_referenced_locally (each obstacle gets a dialog of its own)
  let port = $state(obstacle.kind === 'port' ? Number(obstacle.suggested.match(PORT)) : 0);
</script>

{#if obstacle.kind === 'damage'}
  {@const { folder, message, backup, is_acceptable } = obstacle}
  <Dialog title={t.damaged.title} {onclose}>
    <p class="typed">{message}</p>
    {#if backup}<p class="muted">{t.backups.hint}</p>{/if}
    <div class="row">
      {#if backup}
        <Button kind="primary" onclick={() => onopen({ kind: 'backup', folder: backup })}>
          {t.damaged.restore}
        </Button>
      {/if}
      {#if is_acceptable}
        <Button onclick={() => onopen({ kind: 'what_is_left', folder })}>{t.damaged.accept}</Button>
      {/if}
    </div>
  </Dialog>
{:else if obstacle.kind === 'backups'}
  <Dialog title={t.backups.title(obstacle.backups.length)} {onclose}>
    <p>{t.backups.hint}</p>
    {#each obstacle.backups as { folder, name, made, submissions }, index (folder)}
      <div class="backup">
        <div class="grow">
          <strong class="typed">{name ?? t.backups.unreadable}</strong>
          <p class="small">
            {[made && formatMoment(made), t.submissions(submissions)].filter(Boolean).join(' · ')}
          </p>
          <p class="muted small typed">{folder}</p>
        </div>
        <Button
          kind={index === 0 ? 'primary' : undefined}
          onclick={() => onopen({ kind: 'backup', folder })}
        >
          {t.backups.restore}
        </Button>
      </div>
    {/each}
  </Dialog>
{:else if obstacle.kind === 'standby_copy'}
  {@const { folder } = obstacle}
  <Dialog
    title={t.standby.takeOverTitle}
    action={t.standby.takeOver}
    onsubmit={() => onopen({ kind: 'standby_copy', folder })}
    {onclose}
  >
    <p>{t.standby.takeOverBody}</p>
  </Dialog>
{:else}
  {@const { event, address, cause, suggested } = obstacle}
  <Dialog
    title={t.port.title}
    action={t.port.action}
    onsubmit={() => onopen(event, suggested.replace(PORT, String(port)))}
    {onclose}
  >
    <p>{t.port[cause](address)}</p>
    <NumberField label={t.port.label} hint={t.port.hint} min={1} max={65535} bind:value={port} />
  </Dialog>
{/if}

<style>
  .backup {
    display: flex;
    align-items: center;
    gap: var(--space-3);
  }
</style>
