<!-- The files that a team has chosen to send, with a button that removes them. -->
<script lang="ts">
  import { Button } from '$lib/components';
  import { formatBytes } from '$lib/format';
  import { FileCode, X } from '$lib/icons';
  import type { ChosenFile } from './solution.svelte';

  let { files = $bindable(), removeLabel }: { files: ChosenFile[]; removeLabel: string } = $props();
</script>

<div class="files">
  <ul class="plain grow">
    {#each files as { upload, bytes } (upload)}
      <li class="row">
        <FileCode size={16} /><span class="mono typed">{upload.name}</span><span class="muted">
          {formatBytes(bytes)}
        </span>
      </li>
    {/each}
  </ul>
  <Button kind="quiet" small icon={X} label={removeLabel} onclick={() => (files = [])} />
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
