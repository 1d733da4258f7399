<!-- A test's input or answer: edited in place if it is small, or else replaced by a file. -->
<script lang="ts">
  import { Resource } from '$lib/api/resource.svelte';
  import { Button, FileButton, Loaded, Notice, TextField } from '$lib/components';
  import { Download } from '$lib/icons';
  import Excerpt from '$lib/report/Excerpt.svelte';
  import { strings } from '$lib/text';
  import { common } from '../text';
  import { downloadOf, textOf } from './blobs';
  import { t as all } from './text';

  interface Props {
    label: string;
    blob: string | undefined;
    /** The file name for downloads. */
    file: string;
    /** The new content. Unset while the content is unchanged. */
    replacement: File | string | undefined;
  }

  let { label, blob, file, replacement = $bindable() }: Props = $props();

  const t = all.tests;
  const content = new Resource(() =>
    blob ? textOf(blob) : Promise.resolve({ text: '', bytes: 0, is_cut: false }),
  );
</script>

<div class="stack tight">
  <Loaded resource={content}>
    {#snippet children(excerpt)}
      {#if replacement instanceof File}
        <Notice title={label}>{t.replacedBy(replacement.name)}</Notice>
      {:else if excerpt.is_cut}
        <Excerpt title={label} {excerpt} />
      {:else}
        <TextField
          {label}
          rows={12}
          literal
          bind:value={
            () => (typeof replacement === 'string' ? replacement : excerpt.text),
            (text) => (replacement = text ?? '')
          }
        />
      {/if}
    {/snippet}
  </Loaded>
  <div class="row">
    <FileButton label={t.replace(label)} small onpick={([picked]) => (replacement = picked)} />
    {#if blob}<Button
        kind="quiet"
        small
        icon={Download}
        label={common.on(strings.download, label)}
        download
        href={downloadOf(blob, file)}
      />{/if}
  </div>
</div>
