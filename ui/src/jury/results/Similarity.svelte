<!-- The pairs of submissions whose sources are similar. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Empty, Loaded, Page, Table, VerdictBadge } from '$lib/components';
  import { formatSpan } from '$lib/format';
  import { GitCompare, RefreshCw } from '$lib/icons';
  import ProblemName from '$lib/report/ProblemName.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { numberOf } from '../submissions/list.svelte';
  import { common } from '../text';
  import { t as all } from './text';

  const t = all.similarity;
  const contest = getJuryContest();
  const report = new Resource(() =>
    unwrap(api.GET('/api/v1/contests/{contest}/similarity', contest.requestOptions)),
  );
</script>

{#snippet side({ team_name, contest_time, verdict }: Api['SubmissionView'])}
  <td>
    {#if verdict}<VerdictBadge {verdict} short />{/if}
    {team_name} <span class="muted small">{formatSpan(contest_time)}</span>
  </td>
{/snippet}

<Page title={common.sections.similarity} hint={t.hint}>
  {#snippet actions()}<Button icon={RefreshCw} onclick={report.refresh}>{t.again}</Button>{/snippet}
  <Loaded resource={report}>
    {#snippet children({ submissions, total, pairs })}
      {#if pairs.length > 0}
        <Card title={t.found(pairs.length, total)} hint={t.compared(submissions)} flush>
          <Table
            label={common.sections.similarity}
            items={pairs}
            long
            columns={[
              [t.alike, 'number shrink'],
              strings.problem,
              t.earlier,
              t.later,
              [common.actions, 'quiet shrink'],
            ]}
          >
            {#snippet row({ first, second, percent })}
              <td class="number"><strong>{percent}%</strong></td>
              <td><ProblemName problem={contest.problem(first.problem)} id={first.problem} /></td>
              {@render side(first)}
              {@render side(second)}
              <td>
                <a
                  href="{juryLink('similarity', first.id)}?{new URLSearchParams({
                    with: second.id,
                  })}"
                  aria-label={t.compare(numberOf(first), numberOf(second))}
                >
                  {t.compareAction}
                </a>
              </td>
            {/snippet}
          </Table>
        </Card>
      {:else}
        <Card><Empty icon={GitCompare} title={t.none} hint={t.compared(submissions)} /></Card>
      {/if}
    {/snippet}
  </Loaded>
</Page>
