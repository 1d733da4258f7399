<!-- The files of a submission, coloured in the given syntax mode. -->
<script lang="ts">
  import { address } from '../api/client';
  import type { Api } from '../api/types';
  import Source from '../code/Source.svelte';
  import { Button, Card, CopyButton, Notice } from '../components';
  import { formatBytes } from '../format';
  import { Download } from '../icons';
  import { strings } from '../text';

  let { detail, mode }: { detail: Api['SubmissionDetail']; mode: string } = $props();

  const submission = $derived(detail.submission.id);
</script>

{#each detail.files as { name, content, is_damaged }, index (name)}
  {#if is_damaged}
    <Notice tone="warn">{strings.report.damaged(name)}</Notice>
  {:else}
    <Card
      title={content.is_cut ? strings.report.cut(name, formatBytes(content.bytes)) : name}
      flush
    >
      {#snippet actions()}
        <CopyButton text={content.text} what={name} />
        <Button
          kind="quiet"
          small
          icon={Download}
          label="{strings.download}: {name}"
          download
          href={address('/api/v1/submissions/{submission}/files/{index}', { submission, index })}
        />
      {/snippet}
      <Source text={content.text} {mode} label={strings.report.source(name)} />
    </Card>
  {/if}
{/each}
