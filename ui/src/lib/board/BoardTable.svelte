<script lang="ts">
  import type { Api } from '../api/types';
  import { ProblemTag } from '../components';
  import { RowWindow } from '../components/rows.svelte';
  import { words } from '../text';
  import './board.css';
  import BoardRow from './BoardRow.svelte';
  import type { Medal, Row } from './model';

  interface Props {
    rules: Api['Rules'];
    problems: Api['BoardProblem'][];
    teams: Api['BoardTeam'][];
    rows: Row[];
    /** The team whose row stands out. */
    marked?: string | null;
    /** The column of the marked row that the resolver reveals next. */
    next?: number;
    medalOf?: (team: string) => Medal | undefined;
    cellLink?: (team: string, problem: string) => string;
  }

  let { rules, problems, teams, rows, marked, next, medalOf, cellLink }: Props = $props();

  const teamsById = $derived(new Map(teams.map((team) => [team.id, team])));
  const isScored = $derived(rules.kind === 'ioi');
  const isTimed = $derived(
    rules.kind === 'icpc' && (rules.time_from !== 'not_counted' || rules.penalty_minutes > 0),
  );
  const countsSolves = $derived(!isScored && rows.every((row) => row.score === row.solved));
  const near = new RowWindow(() => rows.length);

  let room = $state(0);
  let width = $state(0);
</script>

<!-- The heading can stick to the page only while nothing between them scrolls. -->
<!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls, so a keyboard must reach it) -->
<div
  class={{ scroller: width > room + 1 }}
  style:--board-top={width > room + 1 ? 0 : undefined}
  tabindex={width > room + 1 ? 0 : undefined}
  bind:clientWidth={room}
>
  <table
    class="board"
    aria-label={words.board.title}
    aria-rowcount={rows.length + 1}
    style:min-width="calc({isTimed ? 24 : 19}em + {problems.length} * var(--cell-width, 4.5em))"
    bind:offsetWidth={width}
  >
    <thead>
      <tr aria-rowindex="1">
        <th scope="col" class="rank"><span class="heading">{words.board.rank}</span></th>
        <th scope="col" class="team"><span class="heading">{words.team}</span></th>
        <th scope="col" class="total">
          <span class="heading">{countsSolves ? words.board.solved : words.board.score}</span>
        </th>
        {#if isTimed}<th scope="col" class="total">
            <span class="heading">{words.board.time}</span>
          </th>{/if}
        {#each problems as problem (problem.id)}
          <th scope="col" class="problem" title={problem.name}><ProblemTag {problem} /></th>
        {/each}
      </tr>
    </thead>
    <tbody {@attach near.follow}>
      <tr class="gap" aria-hidden="true" style:height={near.above}></tr>
      {#each rows.slice(near.start, near.end) as row, offset (row.team)}
        <BoardRow
          {row}
          {isScored}
          {isTimed}
          index={near.start + offset}
          team={teamsById.get(row.team)}
          isMarked={row.team === marked}
          next={row.team === marked ? next : undefined}
          medal={medalOf?.(row.team)}
          cellLink={cellLink && ((column) => cellLink(row.team, problems[column]?.id ?? ''))}
        />
      {/each}
      <tr class="gap" aria-hidden="true" style:height={near.below}></tr>
    </tbody>
  </table>
</div>
