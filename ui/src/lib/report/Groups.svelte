<!-- The verdict and score of each group of tests. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { Card, Table, VerdictBadge } from '../components';
  import { strings } from '../text';
  import Points from './Points.svelte';

  interface Props {
    groups: Api['GroupReport'][];
    /** Each group's score on the contest's scale. Without it, the package's own scale is shown. */
    points?: { score: number; max_score: number }[];
  }

  let { groups, points }: Props = $props();
</script>

{#if groups.length > 0}
  <Card title={strings.report.groups} flush>
    <Table
      label={strings.report.groups}
      columns={[strings.report.group, strings.report.verdict, [strings.board.score, 'number']]}
      items={groups}
    >
      {#snippet row(group, index)}
        <th scope="row">{group.name}</th>
        <td><VerdictBadge verdict={group.verdict} /></td>
        <td class="number">
          {#if group.max_score > 0}<Points points={points?.[index] ?? group} />{/if}
        </td>
      {/snippet}
    </Table>
  </Card>
{/if}
