<!-- One system's verdict on a submission, with its time and the test that decided it. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge, VerdictBadge } from '$lib/components';
  import { formatMillis, formatScore } from '$lib/format';
  import { VERDICTS } from '$lib/verdict';
  import { t } from './text';

  let { result, test }: { result: Api['ShadowResult']; test?: Api['DecidingTest'] } = $props();

  const verdict = $derived(VERDICTS.find((it) => it === result.verdict));
  const facts = $derived([
    result.score != null && t.points(formatScore(result.score)),
    result.time_ms != null && formatMillis(result.time_ms),
    result.failed_test != null && t.test(result.failed_test),
  ]);
</script>

<p>
  {#if verdict}<VerdictBadge {verdict} short />{:else}<Badge>{result.verdict}</Badge>{/if}
  <span class="small figures">{facts.filter(Boolean).join(', ')}</span>
</p>
{#if test}
  <p class="muted small figures" title={test.name}>
    {test.name}: {t.of(formatMillis(test.time_ms), formatMillis(test.time_limit_ms))}
  </p>
{/if}

<style>
  p {
    max-width: 18rem;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>
