<!-- A scoreboard for paper: every row, whole names, and type that shrinks to fit all problems. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { formatScore } from '../format';
  import { strings } from '../text';
  import BoardCell from './BoardCell.svelte';
  import { totalsOf, type Row } from './ranking';

  interface Props {
    rules: Api['Rules'];
    problems: Api['BoardProblem'][];
    teams: Api['BoardTeam'][];
    rows: Row[];
  }

  let { rules, problems, teams, rows }: Props = $props();

  /**
   * WebKit neither repeats a table's heading nor keeps a row whole. So the board is many short
   * tables, each kept whole, and every page begins with one's heading.
   */
  const ROWS_IN_TABLE = 10;
  const PAPER_WIDTH_MM = 174;

  const { isScored, isTimed, countsSolves } = $derived(totalsOf(rules, rows));
  const widthEm = $derived(24 + 3.3 * problems.length);
  const tables = $derived(
    Array.from({ length: Math.ceil(rows.length / ROWS_IN_TABLE) }, (_, index) =>
      rows.slice(index * ROWS_IN_TABLE, (index + 1) * ROWS_IN_TABLE),
    ),
  );
</script>

{#each tables as part, index (index)}
  <div style:font-size="min(8.5pt, {PAPER_WIDTH_MM / widthEm}mm)">
    <table>
      <thead>
        <tr>
          <th scope="col" class="rank">{strings.board.rank}</th>
          <th scope="col" class="team">{strings.team}</th>
          <th scope="col" class="total">
            {countsSolves ? strings.board.solved : strings.board.score}
          </th>
          {#if isTimed}<th scope="col" class="total">{strings.board.time}</th>{/if}
          {#each problems as { id, label } (id)}<th scope="col" class="problem">{label}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each part as row (row.team)}
          {@const team = teams[row.ordinal]}
          <tr>
            <td>{row.rank ?? '–'}</td>
            <th scope="row" class="team">
              {team?.name ?? row.team}
              <small class="muted">{team?.organization}</small>
            </th>
            <td>
              <strong>{team?.is_absent ? strings.board.absent : formatScore(row.score)}</strong>
            </td>
            {#if isTimed}<td>{row.penalty}</td>{/if}
            {#each row.cells as cell, column (column)}<td>
                <BoardCell {cell} {isScored} />
              </td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
{/each}

<style>
  /* An inline block is never broken, nor spaced out for a break that then falls elsewhere. */
  div {
    display: inline-block;
    width: 100%;
    vertical-align: top;
  }

  table {
    width: 100%;
    border-collapse: collapse;
    table-layout: fixed;
    font-size: inherit;
    line-height: 1.15;
    overflow-wrap: anywhere;
  }

  th,
  td {
    padding: 0.1em;
    border-bottom: 1px solid var(--line-strong);
    font-weight: inherit;
    text-align: center;
  }

  th {
    font-weight: 600;
  }

  tbody th {
    height: 2.5em;
  }

  td :global(.board-cell) {
    height: 2.2em;
  }

  small {
    display: block;
    font-weight: 400;
  }

  .team {
    padding-left: 0.6em;
    text-align: left;
  }

  .rank,
  .problem {
    width: 3.1em;
  }

  .total {
    width: 4em;
  }
</style>
