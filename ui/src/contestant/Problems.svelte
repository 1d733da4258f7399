<!-- The list of problems with the team's results, or the countdown before the start. -->
<script lang="ts">
  import { hasBegun } from '$lib/api/contest.svelte';
  import { Card, Empty, Loaded, Notice, Page, Table } from '$lib/components';
  import { formatBytes, formatMillis } from '$lib/format';
  import { BookOpen, Megaphone } from '$lib/icons';
  import ProblemName from '$lib/report/ProblemName.svelte';
  import { link } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import Message from './news/Message.svelte';
  import Standing from './Standing.svelte';
  import { getTeamContest } from './team-contest.svelte';
  import { t } from './text';
  import Waiting from './Waiting.svelte';

  const contest = getTeamContest();
  const latest = $derived(contest.news.fromJury.filter((it) => !it.to_team).at(-1));
</script>

<Page title={t.problems.title}>
  {#if latest}
    <Notice tone="accent" icon={Megaphone} title={t.problems.latest}>
      <Message message={latest} />
    </Notice>
  {/if}
  {#if !hasBegun(contest.view)}
    <Waiting />
  {:else}
    <Loaded resource={contest.problems}>
      {#snippet children(problems)}
        <Card flush>
          {#if problems.length > 0}
            <Table
              label={t.problems.title}
              columns={[
                strings.problem,
                [t.problems.limits, 'wide-only'],
                contest.isScored ? t.problems.score : t.problems.result,
              ]}
              items={problems}
              key={(it) => it.id}
            >
              {#snippet row(problem)}
                <th scope="row">
                  <a href={link('problems', problem.id)}><ProblemName {problem} /></a>
                </th>
                <td class="muted wide-only">
                  {problem.output_files
                    ? strings.statement.outputOnly
                    : `${formatMillis(problem.time_limit_ms)} · ${formatBytes(problem.memory_limit_bytes)}`}
                </td>
                <td><Standing problem={problem.id} /></td>
              {/snippet}
            </Table>
          {:else}
            <Empty icon={BookOpen} title={t.problems.none} />
          {/if}
        </Card>
      {/snippet}
    </Loaded>
  {/if}
</Page>

<style>
  th {
    height: 3.25rem;
    font-size: 0.9375rem;
  }
</style>
