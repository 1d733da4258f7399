<!-- The files of a submission, coloured in the given syntax mode. -->
<script lang="ts">
  import { address } from '../api/client';
  import type { Api } from '../api/types';
  import Source from '../code/Source.svelte';
  import { Button, Card, CopyButton, Notice } from '../components';
  import { formatBytes } from '../format';
  import { Download } from '../icons';
  import { strings } from '../text';
  import Mark from './Mark.svelte';

  interface Props {
    detail: Api['SubmissionDetail'];
    mode: string;
    /** What a click on a line's number does. */
    pick?: { label: (line: number) => string; run: (file: number, line: number) => void };
  }

  let { detail, mode, pick }: Props = $props();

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
      {@const marks = detail.marks.flatMap((mark) =>
        mark.lines?.file === index ? [{ ...mark.lines, mark }] : [],
      )}
      <Source
        text={content.text}
        {mode}
        label={strings.report.source(name)}
        marks={(line) => marks.some((it) => it.from <= line && line <= it.to)}
        pick={pick && { label: pick.label, run: (line) => pick.run(index, line) }}
      >
        {#snippet below(line)}
          {#each marks.filter((it) => it.to === line) as { mark } (mark.number)}
            <div class="remark"><Mark {mark} /></div>
          {/each}
        {/snippet}
      </Source>
    </Card>
  {/if}
{/each}

<style>
  .remark {
    position: sticky;
    left: var(--space-3);
    width: min(26rem, 100vw - 4.5rem);
    margin: var(--space-1) var(--space-3) var(--space-2);
    padding: var(--space-2) var(--space-3);
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--sunken);
    font-family: var(--sans);
    line-height: 1.4;
  }
</style>
