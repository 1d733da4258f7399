<!-- Charts and tables of the contest's submissions. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Card, Empty, Facts, Loaded, Page, Select, Table, VerdictBadge } from '$lib/components';
  import { formatMillis, formatNumber, formatSpan, MINUTE } from '$lib/format';
  import { ChartColumn } from '$lib/icons';
  import Plot from '$lib/plots/Plot.svelte';
  import ProblemName from '$lib/report/ProblemName.svelte';
  import { followResults } from '$lib/results.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import { t as all } from './text';

  type Counts = Api['SubmissionCounts'];

  const t = all.statistics;
  const contest = getJuryContest();
  const statistics = followResults(contest.id, () =>
    unwrap(api.GET('/api/v1/contests/{contest}/statistics', contest.requestOptions)),
  );
  let chosen = $state('');

  const TONES = [
    ['accepted', 'good'],
    ['rejected', 'bad'],
    ['pending', 'info'],
  ] as const;
  const seriesOf = (counts: Counts[]) =>
    TONES.map(([kind, tone]) => ({ name: t[kind], tone, values: counts.map((it) => it[kind]) }));
  const sum = ({ accepted, rejected, pending }: Counts) => accepted + rejected + pending;
</script>

{#snippet charts({
  teams,
  interval,
  overall,
  problems,
  languages,
  teams_by_solved,
  median_wait,
  longest_wait,
}: Api['Statistics'])}
  {@const { timeline, verdicts } =
    problems.find((it) => it.problem.id === chosen)?.activity ?? overall}
  <Facts
    large
    facts={[
      [t.teams, teams],
      [t.submissions, sum(overall.total)],
      [t.accepted, overall.total.accepted],
      [t.medianWait, median_wait != null && formatMillis(median_wait)],
      [t.longestWait, longest_wait != null && formatMillis(longest_wait)],
    ]}
  />
  <Card title={t.timeline}>
    {#snippet actions()}<Select
        label={strings.problem}
        bare
        options={[['', t.allProblems], ...contest.problemOptions]}
        bind:value={chosen}
      />{/snippet}
    <Plot
      label={t.timeline}
      kind="bars"
      series={seriesOf(timeline)}
      names={timeline.map((_, index) =>
        formatSpan(index * interval).slice(0, interval % MINUTE ? undefined : -3),
      )}
    />
    <ul class="plain row verdicts" aria-label={t.verdicts}>
      {#each verdicts as { verdict, count } (verdict)}<li class="row figures">
          <VerdictBadge {verdict} />{count}
        </li>{/each}
    </ul>
  </Card>
  <div class="columns">
    <Card title={t.byProblem}>
      <Plot
        label={t.byProblem}
        kind="bars"
        names={problems.map((it) => it.problem.label)}
        series={seriesOf(problems.map((it) => it.activity.total))}
      />
    </Card>
    <Card title={t.byLanguage}>
      <Plot
        label={t.byLanguage}
        kind="bars"
        names={languages.map((it) => it.name)}
        series={seriesOf(languages.map((it) => it.total))}
      />
    </Card>
  </div>
  <Card title={common.sections.problems} flush>
    <Table
      label={common.sections.problems}
      items={problems}
      columns={[
        strings.problem,
        [t.submissions, 'number'],
        [t.tried, 'number'],
        [t.solved, 'number'],
        contest.isScored && [t.meanScore, 'number'],
        t.first,
      ]}
    >
      {#snippet row({
        problem,
        activity,
        teams_tried,
        teams_solved,
        mean_score,
        first_solvers,
        first_solve_minute,
      })}
        <th scope="row"><ProblemName {problem} /></th>
        <td class="number">{sum(activity.total)}</td>
        <td class="number">{teams_tried}</td>
        <td class="number">{teams_solved}</td>
        {#if contest.isScored}<td class="number">{formatNumber(mean_score)}</td>{/if}
        <td class="muted">
          {first_solve_minute == null ? '' : t.firstAt(first_solvers, first_solve_minute)}
        </td>
      {/snippet}
    </Table>
  </Card>
  <Card title={t.bySolved}>
    <Plot
      label={t.bySolved}
      kind="bars"
      names={teams_by_solved.map((_, solved) => String(solved))}
      series={[{ name: t.teams, tone: 'accent', values: teams_by_solved }]}
    />
  </Card>
{/snippet}

<Page title={common.sections.statistics} hint={t.hint}>
  <Loaded resource={statistics}>
    {#snippet children(counted)}
      {#if sum(counted.overall.total) > 0}
        {@render charts(counted)}
      {:else}
        <Card><Empty icon={ChartColumn} title={t.none} hint={t.noneHint} /></Card>
      {/if}
    {/snippet}
  </Loaded>
</Page>

<style>
  .verdicts {
    justify-content: center;
    column-gap: var(--space-5);
  }
</style>
