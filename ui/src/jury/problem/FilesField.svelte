<!-- Edits a list of files. Each file is uploaded when it is chosen. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, FileButton } from '$lib/components';
  import { X } from '$lib/icons';
  import { common } from '../text';
  import { downloadOf, storeNamed } from './blobs';
  import { t } from './text';

  interface Props {
    label: string;
    hint?: string;
    disabled?: boolean;
    files: Api['NamedFile'][];
  }

  let { label, hint, disabled, files = $bindable() }: Props = $props();

  async function add(picked: File[]) {
    const added = await storeNamed(picked);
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
    {#if !disabled}<FileButton label={t.files.add} small multiple onpick={add} />{/if}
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
