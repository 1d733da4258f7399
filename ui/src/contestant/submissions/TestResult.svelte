<!-- The result of one test, with the program's output where the team may see it. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Output, VerdictBadge } from '$lib/components';
  import { formatBytes, formatMillis, KIB } from '$lib/format';
  import { Search } from '$lib/icons';
  import { firstDifference } from '$lib/report/difference';
  import Excerpt from '$lib/report/Excerpt.svelte';
  import { strings } from '$lib/text';
  import { t } from '../text';

  interface Props {
    title: string;
    test: Api['TestReport'];
    sample?: Api['SampleView'];
    /** Set for a run on the team's own input, whose output was not checked. */
    isUnchecked?: boolean;
    /** Shows what the program wrote. */
    isOpen?: boolean;
    /** Opens the test's data. */
    onshow?: () => void;
  }

  let { title, test, sample, isUnchecked, isOpen, onshow }: Props = $props();

  const output = $derived(test.output ?? '');
  const expected = $derived(sample?.interaction ? undefined : sample?.output);
  const marked = $derived(
    expected && test.verdict === 'WA'
      ? firstDifference(output, expected.text, test.is_output_cut || expected.is_cut)
      : undefined,
  );
  const titled = (title: string, isCut?: boolean) =>
    isCut ? strings.report.beginning(title) : title;
</script>

<div class="stack tight">
  <div class="row">
    <strong class="grow">{title}</strong>
    {#if test.verdict}
      <span class="muted small figures">
        {formatMillis(test.time_ms)} · {formatBytes(test.memory_kib * KIB)}
      </span>
    {/if}
    {#if isUnchecked && test.verdict === 'AC'}<Badge>{t.trial.finished}</Badge>{:else}<VerdictBadge
        verdict={test.verdict}
      />{/if}
    {#if onshow}
      <Button
        kind="quiet"
        small
        icon={Search}
        label="{t.appeals.showTest}: {title}"
        onclick={onshow}
      />
    {/if}
  </div>
  {#if test.message}<p class="typed muted">{test.message}</p>{/if}
  {#if isOpen && test.verdict}
    {#if !sample?.interaction}
      <div class="columns fields">
        <Output title={titled(t.trial.yours, test.is_output_cut)} text={output} {marked} />
        {#if expected}<Excerpt title={t.trial.expected} excerpt={expected} {marked} />{/if}
      </div>
    {/if}
    {#if test.stderr}<Output
        title={titled(strings.report.stderr, test.is_stderr_cut)}
        text={test.stderr}
      />{/if}
  {/if}
</div>
