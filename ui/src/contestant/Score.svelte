<!-- The team's score on one problem, with the points that count in each subtask. -->
<script lang="ts">
  import { Card } from '$lib/components';
  import { formatSigned } from '$lib/format';
  import Points from '$lib/report/Points.svelte';
  import { scoringText } from './rations/scoring';
  import Standing from './Standing.svelte';
  import { getTeamContest } from './team-contest.svelte';
  import { t } from './text';

  let { problem }: { problem: string } = $props();

  const contest = getTeamContest();
  const { rules } = $derived(contest.view.settings);
  const ration = $derived(contest.rationAt(problem));
  const subtasks = $derived(contest.standingAt(problem)?.subtasks ?? []);
  const marks = $derived(contest.standingAt(problem)?.marks ?? 0);
</script>

<Card title={t.problems.score}>
  {#snippet actions()}<Standing {problem} />{/snippet}
  {#if rules.kind === 'ioi'}<p class="muted small">
      {scoringText(rules, ration?.counted ?? 'all')}
    </p>{/if}
  {#if subtasks.length > 0}
    <ul class="plain" aria-label={t.problems.subtasks}>
      {#each subtasks as subtask, index (index)}
        <li class="row">
          <span class="grow typed">{subtask.name}</span><Points points={subtask} />
        </li>
      {/each}
    </ul>
  {/if}
  {#if marks !== 0}
    <p class="row">
      <span class="grow">{t.marks.byHand}</span><strong class="figures">
        {formatSigned(marks)}
      </strong>
    </p>
  {/if}
</Card>
