<!-- The verdicts and the ranks that differ. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge } from '$lib/components';
  import { formatScore, formatSpan } from '$lib/format';
  import ProblemName from '$lib/report/ProblemName.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import Differences from './Differences.svelte';
  import Result from './Result.svelte';
  import { t } from './text';

  let { report }: { report: Api['ShadowReport'] } = $props();

  const contest = getJuryContest();
</script>

<Differences
  title={t.verdicts}
  none={t.noVerdicts}
  items={report.verdicts}
  columns={[t.submission, strings.team, strings.problem, t.there, t.here]}
  subject={(it) => `${t.submission} ${it.their_id}`}
>
  {#snippet cells(it)}
    <th scope="row">
      <a href={juryLink('submissions', it.submission)}>{it.their_id}</a>
      <p class="muted small figures">{formatSpan(it.contest_time)}</p>
    </th>
    <td class="typed">{it.team_name}</td>
    <td>
      <ProblemName problem={contest.problem(it.problem)} id={it.problem} />
      <p class="muted small">
        {contest.languages.value?.find(({ id }) => id === it.language)?.name ?? it.language}
      </p>
    </td>
    <td><Result result={it.theirs} /></td>
    <td>
      <Result result={it.ours} test={report.deciding_tests[it.key]} />
      {#if it.is_borderline}<Badge tone="warn">{t.borderline}</Badge>{/if}
      {#if !it.changes_result}<Badge>{t.sameEffect}</Badge>{/if}
    </td>
  {/snippet}
</Differences>

<Differences
  title={t.ranks}
  hint={report.has_their_scoreboard ? t.byScoreboard : t.byVerdicts}
  none={t.noRanks}
  items={report.ranks}
  columns={[strings.team, t.there, t.here]}
  subject={(it) => `${it.team_name} (${it.their_id})`}
>
  {#snippet cells(it)}
    <th scope="row" class="typed">{it.team_name}</th>
    {#each [it.theirs, it.ours] as { rank, score, penalty }, side (side)}
      <td class="figures">
        {t.totals(rank, formatScore(score), contest.isScored)}
        {#if !contest.isScored}<p class="muted small">{t.minutes(penalty)}</p>{/if}
      </td>
    {/each}
  {/snippet}
</Differences>
