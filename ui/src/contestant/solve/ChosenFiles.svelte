<!-- The files that a team has chosen to send, with a button that removes them. -->
<script lang="ts">
  import { Badge, Button } from '$lib/components';
  import { formatBytes } from '$lib/format';
  import { FileCode, TriangleAlert, X } from '$lib/icons';
  import { t } from '../text';
  import { sizeOf, type ChosenFile } from './chosen.svelte';

  interface Props {
    files: ChosenFile[];
    removeLabel: string;
    /** Set while the outbox has the files' content, so that they need not be chosen again. */
    isSending: boolean;
    onremove: () => void;
  }

  let { files, removeLabel, isSending, onremove }: Props = $props();
</script>

<div class="files">
  <ul class="plain grow">
    {#each files as file (file.id)}
      {@const bytes = sizeOf(file)}
      <li class="row">
        <FileCode size={16} /><span class="mono typed">{file.name}</span>
        {#if bytes !== undefined}
          <span class="muted">{formatBytes(bytes)}</span>
        {:else if !isSending}
          <Badge tone="warn" icon={TriangleAlert} title={t.solve.unreadable(file.name)}>
            {t.solve.chooseAgain}
          </Badge>
        {/if}
      </li>
    {/each}
  </ul>
  <Button kind="quiet" small icon={X} label={removeLabel} onclick={onremove} />
</div>

<style>
  .files {
    display: flex;
    align-items: center;
    padding: var(--space-2) var(--space-2) var(--space-2) var(--space-3);
    border-radius: var(--radius);
    background: var(--accent-soft);
  }
</style>
