<!-- What a trial's program did. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Output, VerdictBadge } from '$lib/components';
  import { strings } from '$lib/text';
  import TestResult from '../submissions/TestResult.svelte';
  import { t } from '../text';

  interface Props {
    report: Api['JudgingReport'];
    /** Unset for a run on the team's own input. */
    samples?: Api['SampleView'][];
  }

  let { report, samples }: Props = $props();
</script>

{#if report.verdict === 'CE' || report.tests.every((it) => !it.verdict)}
  <p><VerdictBadge verdict={report.verdict} /> {report.message}</p>
  {#if report.compile_log}<Output title={strings.report.compiler} text={report.compile_log} />{/if}
{:else}
  {#each report.tests as test, index (index)}
    {#if samples}
      <TestResult
        title={strings.statement.sample(index + 1)}
        {test}
        sample={samples[index]}
        isOpen
      />
    {:else}
      <TestResult title={t.trial.input} {test} isUnchecked isOpen />
    {/if}
  {/each}
{/if}
