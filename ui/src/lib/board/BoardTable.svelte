<!-- The table of a scoreboard. On a long board, only rows near the screen are drawn. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { ProblemTag } from '../components';
  import { RowWindow } from '../components/rows.svelte';
  import { strings } from '../text';
  import './board.css';
  import BoardRow from './BoardRow.svelte';
  import { totalsOf, type Medal, type Row } from './ranking';

  interface Props {
    rules: Api['Rules'];
    problems: Api['BoardProblem'][];
    teams: Api['BoardTeam'][];
    rows: Row[];
    /** The team whose row stands out. */
    marked?: string | null;
    /** Keeps the marked row on the screen, at the edge that is nearest to its place. */
    pinsMarked?: boolean;
    /** The column of the marked row that the resolver reveals next. */
    next?: number;
    medalOf?: (team: string) => Medal | undefined;
    cellLink?: (team: string, problem: string) => string;
  }

  let { rules, problems, teams, rows, marked, pinsMarked, next, medalOf, cellLink }: Props =
    $props();

  const teamsById = $derived(new Map(teams.map((team) => [team.id, team])));
  const { isScored, isTimed, countsSolves } = $derived(totalsOf(rules, rows));
  const visible = new RowWindow(() => rows.length);
  const pinned = $derived(pinsMarked ? rows.findIndex((row) => row.team === marked) : -1);
  const isPinnedAbove = $derived(pinned >= 0 && pinned < visible.start);
  const isPinnedBelow = $derived(pinned >= visible.end);
  /** The rows to draw, with their positions. A pinned row is drawn wherever its place is. */
  const drawn = $derived(
    [...rows.entries()].filter(
      ([index]) => index === pinned || (index >= visible.start && index < visible.end),
    ),
  );
  const gap = (height: string, holdsPinned: boolean) =>
    holdsPinned ? `calc(${height} - var(--row-height))` : height;

  let availableWidth = $state(0);
  let width = $state(0);
</script>

<!--
  A sticky heading works only if no scrolling element lies between it and the page, so this scrolls
  only when the table is too wide.
-->
<!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling element needs keyboard focus) -->
<div
  class={{ scroller: width > availableWidth + 1, pinning: pinned >= 0 }}
  style:--board-top={width > availableWidth + 1 ? '0px' : undefined}
  tabindex={width > availableWidth + 1 ? 0 : undefined}
  bind:clientWidth={availableWidth}
>
  <table
    class="board"
    aria-label={strings.board.title}
    aria-rowcount={rows.length + 1}
    style:min-width="calc({isTimed ? 24 : 19}em + {problems.length} * var(--cell-width, 4.5em))"
    bind:offsetWidth={width}
  >
    <thead>
      <tr aria-rowindex="1">
        <th scope="col" class="rank"><span class="heading">{strings.board.rank}</span></th>
        <th scope="col" class="team"><span class="heading">{strings.team}</span></th>
        <th scope="col" class="total">
          <span class="heading">{countsSolves ? strings.board.solved : strings.board.score}</span>
        </th>
        {#if isTimed}<th scope="col" class="total">
            <span class="heading">{strings.board.time}</span>
          </th>{/if}
        {#each problems as problem (problem.id)}
          <th scope="col" class="problem" title={problem.name}><ProblemTag {problem} /></th>
        {/each}
      </tr>
    </thead>
    <tbody {@attach visible.follow}>
      <tr class="gap" aria-hidden="true" style:height={gap(visible.above, isPinnedAbove)}></tr>
      {#each drawn as [index, row] (row.team)}
        <BoardRow
          {row}
          {isScored}
          {isTimed}
          {index}
          team={teamsById.get(row.team)}
          isMarked={row.team === marked}
          isPinned={index === pinned}
          next={row.team === marked ? next : undefined}
          medal={medalOf?.(row.team)}
          cellLink={cellLink && ((column) => cellLink(row.team, problems[column]?.id ?? ''))}
        />
      {/each}
      <tr class="gap" aria-hidden="true" style:height={gap(visible.below, isPinnedBelow)}></tr>
    </tbody>
  </table>
</div>

<style>
  /* A row sticks to the nearest scrolling element, which must therefore fit on the screen. */
  @media screen {
    .scroller.pinning {
      max-height: max(16rem, 100vh - 19rem);
    }
  }
</style>
