<!-- Edits a list of files. Each file is uploaded when it is chosen. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button } from '$lib/components';
  import { X } from '$lib/icons';
  import { common } from '../text';
  import { downloadOf } from './blobs';
  import { t } from './text';
  import UploadButton from './UploadButton.svelte';

  interface Props {
    label: string;
    hint?: string;
    disabled?: boolean;
    files: Api['NamedFile'][];
  }

  let { label, hint, disabled, files = $bindable() }: Props = $props();

  function add(added: Api['NamedFile'][]) {
    files = [...files.filter((old) => added.every((it) => it.name !== old.name)), ...added];
  }
</script>

<fieldset {disabled}>
  <legend>{label}</legend>
  <div class="row">
    {#each files as { name, blob } (name)}
      <span class="file">
        <a class="mono typed" href={downloadOf(blob, name)} download>{name}</a>
        <Button
          kind="quiet"
          small
          icon={X}
          label={common.on(common.remove, name)}
          onclick={() => (files = files.filter((it) => it.name !== name))}
        />
      </span>
    {/each}
    {#if !disabled}<UploadButton label={t.files.add} multiple onstored={add} />{/if}
  </div>
  {#if hint}<p class="muted small">{hint}</p>{/if}
</fieldset>

<style>
  .file {
    display: inline-flex;
    align-items: center;
    padding-left: var(--space-3);
    border-radius: var(--radius);
    background: var(--sunken);
  }

  p {
    margin-top: var(--space-1);
  }
</style>
