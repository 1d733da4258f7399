<!-- The team's result on one problem, and whether a submission to it is still unsent. -->
<script lang="ts">
  import { Badge, VerdictBadge } from '$lib/components';
  import { Check, Clock, TriangleAlert, WifiOff } from '$lib/icons';
  import Points from '$lib/report/Points.svelte';
  import { strings } from '$lib/text';
  import { getTeamContest } from './team-contest.svelte';
  import { t } from './text';

  let { problem }: { problem: string } = $props();

  const contest = getTeamContest();
  const standing = $derived(contest.standingAt(problem));
  const outgoing = $derived(contest.outbox.of(problem));
  const submissions = $derived(contest.submissionsTo(problem));
  const lastVerdict = $derived(submissions.find((it) => it.standing === 'official')?.verdict);
</script>

<span class="row">
  {#if standing}
    {@const { status, judged, uncounted } = standing}
    {#if contest.isScored && judged > 0}<Points points={standing} />{/if}
    {#if status === 'solved' && contest.isScored}
      <Badge tone="good" icon={Check}>{strings.board.full}</Badge>
    {:else if status === 'solved'}
      <VerdictBadge verdict="AC" />
    {:else if status === 'pending'}
      <Badge tone="info" icon={Clock}>{strings.board.pending}</Badge>
    {:else if status === 'tried' && lastVerdict}
      <VerdictBadge verdict={lastVerdict} />
    {:else if status === 'untried' && submissions.length === 0 && !outgoing}
      <span class="muted">{t.problems.untried}</span>
    {/if}
    {#if uncounted > 0 && status !== 'solved'}<Badge>{t.problems.uncounted(uncounted)}</Badge>{/if}
  {/if}
  {#if outgoing?.refusal}
    <Badge tone="bad" icon={TriangleAlert}>{t.problems.refused}</Badge>
  {:else if outgoing}
    <Badge tone="warn" icon={WifiOff}>{t.problems.unsent}</Badge>
  {/if}
</span>
