<!-- How a change would move the teams' ranks and totals. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Table } from '$lib/components';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import BeforeAfter from './BeforeAfter.svelte';

  let { ranks }: { ranks: Api['RankChange'][] } = $props();

  const contest = getJuryContest();
</script>

<Table
  label={common.ranks.title}
  items={ranks}
  long
  columns={[
    strings.team,
    [strings.board.rank, 'number'],
    [strings.board.score, 'number'],
    !contest.isScored && [strings.board.time, 'number'],
  ]}
>
  {#snippet row({ team_name, before, after })}
    <th scope="row">{team_name}</th>
    <td class="number"><BeforeAfter before={before.rank} after={after.rank} /></td>
    <td class="number"><BeforeAfter before={before.score} after={after.score} /></td>
    {#if !contest.isScored}<td class="number">
        <BeforeAfter before={before.penalty} after={after.penalty} />
      </td>{/if}
  {/snippet}
</Table>
