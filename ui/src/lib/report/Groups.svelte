<!-- The verdict and score of each group of tests. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { Card, Table, VerdictBadge } from '../components';
  import { formatScore } from '../format';
  import { strings } from '../text';

  let { groups }: { groups: Api['GroupReport'][] } = $props();
</script>

{#if groups.length > 0}
  <Card title={strings.report.groups} flush>
    <Table
      label={strings.report.groups}
      columns={[strings.report.group, strings.report.verdict, [strings.board.score, 'number']]}
      items={groups}
    >
      {#snippet row(group)}
        <th scope="row">{group.name}</th>
        <td><VerdictBadge verdict={group.verdict} /></td>
        <td class="number">
          {#if group.max_score > 0}<strong>{formatScore(group.score)}</strong><span class="muted">
              /{formatScore(group.max_score)}
            </span>{/if}
        </td>
      {/snippet}
    </Table>
  </Card>
{/if}
