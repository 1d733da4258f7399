<!-- A test's input or answer: edited in place if it is small, or else replaced by a file. -->
<script lang="ts">
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Loaded, Notice, TextField } from '$lib/components';
  import { Download } from '$lib/icons';
  import Excerpt from '$lib/report/Excerpt.svelte';
  import { strings } from '$lib/text';
  import { common } from '../text';
  import { downloadOf, textOf } from './blobs';
  import type { TestData } from './tests';
  import { t as all } from './text';
  import UploadButton from './UploadButton.svelte';

  interface Props {
    label: string;
    /** What is saved now, to download. */
    blob: string | undefined;
    /** The file name for downloads. */
    file: string;
    data: TestData;
  }

  let { label, blob, file, data = $bindable() }: Props = $props();

  const t = all.tests;
  const tooLong = $derived(typeof data === 'string' || data[1] ? undefined : data[0]);
  const start = new Resource(() => (tooLong ? textOf(tooLong) : undefined));

  function replace([file]: Api['NamedFile'][]) {
    if (file) data = [file.blob, file.name];
  }
</script>

<div class="stack tight">
  {#if typeof data === 'string'}
    <TextField {label} rows={12} literal bind:value={data} />
  {:else if tooLong}
    <Loaded resource={start}>
      {#snippet children(excerpt)}<Excerpt title={label} {excerpt} />{/snippet}
    </Loaded>
  {:else}
    <Notice title={label}>{t.replacedBy(data[1])}</Notice>
  {/if}
  <div class="row">
    <UploadButton label={t.replace(label)} isText onstored={replace} />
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
