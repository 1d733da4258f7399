<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Table } from '$lib/components';
  import { words } from '$lib/text';
  import { getDesk } from '../desk.svelte';
  import { common } from '../text';
  import Shift from './Shift.svelte';

  let { ranks }: { ranks: Api['RankChange'][] } = $props();

  const desk = getDesk();
</script>

<Table
  label={common.ranks.title}
  items={ranks}
  long
  columns={[
    words.team,
    [words.board.rank, 'number'],
    [words.board.score, 'number'],
    !desk.isScored && [words.board.time, 'number'],
  ]}
>
  {#snippet row({ team_name, before, after })}
    <th scope="row">{team_name}</th>
    <td class="number"><Shift before={before.rank} after={after.rank} /></td>
    <td class="number"><Shift before={before.score} after={after.score} /></td>
    {#if !desk.isScored}<td class="number">
        <Shift before={before.penalty} after={after.penalty} />
      </td>{/if}
  {/snippet}
</Table>
