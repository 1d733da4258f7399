<!-- The jury's marks on one of the team's submissions. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Card } from '$lib/components';
  import { formatScore, formatSigned } from '$lib/format';
  import Mark from '$lib/report/Mark.svelte';
  import { fileOf } from '$lib/report/marks';
  import { getTeamContest } from '../team-contest.svelte';
  import { t } from '../text';

  let { detail }: { detail: Api['SubmissionDetail'] } = $props();

  const contest = getTeamContest();
  const hasPoints = $derived(detail.marks.some((it) => it.points !== 0));
  const standing = $derived(hasPoints && contest.standingAt(detail.submission.problem));
</script>

{#if detail.marks.length > 0}
  <Card title={t.marks.title}>
    {#each detail.marks as mark (mark.number)}<Mark {mark} file={fileOf(detail, mark)} />{/each}
    {#if standing}
      <p class="muted">
        {t.marks.effect(formatScore(standing.score), formatSigned(standing.marks))}
      </p>
    {/if}
  </Card>
{/if}
