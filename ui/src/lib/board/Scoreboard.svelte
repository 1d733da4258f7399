<!--
  A live scoreboard with a search box and a group filter. Filtered rows keep their ranks, but a
  category has ranks of its own.
-->
<script lang="ts">
  import type { Api } from '../api/types';
  import { Card, Empty, Loaded, Select, TextField } from '../components';
  import { formatMoment, matchesSearch } from '../format';
  import { Users } from '../icons';
  import { paper } from '../paper/printing.svelte';
  import { strings } from '../text';
  import BoardNotice from './BoardNotice.svelte';
  import BoardTable from './BoardTable.svelte';
  import Legend from './Legend.svelte';
  import { followBoard } from './live.svelte';
  import PrintedBoard from './PrintedBoard.svelte';
  import { ranked, type Row } from './ranking';

  interface Props {
    contest: Api['ContestView'];
    kind?: Api['BoardKind'];
    marked?: string;
    cellLink?: (team: string, problem: string) => string;
  }

  let { contest, kind = 'public', marked, cellLink }: Props = $props();

  const board = followBoard(() => ({ contest: contest.id, kind }));
  let search = $state('');
  let group = $state('');

  const teams = $derived(board.value?.teams ?? []);
  const groups = $derived([...new Set(teams.flatMap((team) => team.groups))].sort());
  const isWanted = $derived(
    teams.map(
      (team) =>
        (!group || team.groups.includes(group)) &&
        matchesSearch(`${team.name} ${team.organization ?? ''}`, search),
    ),
  );
  const placed = (rows: Row[]) =>
    contest.settings.awarding.categories.includes(group)
      ? ranked(rows.filter((row) => teams[row.ordinal]?.groups.includes(group)))
      : rows;
</script>

{#if paper.isPrinting}
  <div class="paper-only">
    <h1>{contest.settings.name}</h1>
    <p class="muted">
      {[strings.board.title, group, search, strings.paper.printedAt(formatMoment(Date.now()))]
        .filter(Boolean)
        .join(' · ')}
    </p>
  </div>
{/if}
{#if kind === 'public'}<BoardNotice {contest} />{:else if !contest.is_frozen}<div
    class="paper-only"
  >
    <BoardNotice {contest} />
  </div>{/if}
<Loaded resource={board}>
  {#snippet children({ rules, problems, rows })}
    {@const shown = placed(rows).filter((row) => isWanted[row.ordinal])}
    <div class="row spread">
      <div class="row screen-only">
        <TextField
          label={strings.board.search}
          placeholder={strings.board.search}
          type="search"
          bare
          bind:value={search}
        />
        {#if groups.length > 0}
          <Select
            label={strings.board.group}
            bare
            options={[['', strings.board.allGroups], ...groups.map((it) => [it, it] as const)]}
            bind:value={group}
          />
        {/if}
      </div>
      <div class="wide-only"><Legend isScored={rules.kind === 'ioi'} /></div>
    </div>
    {#if paper.isPrinting}<div class="paper-only">
        <PrintedBoard {rules} {problems} {teams} rows={shown} />
      </div>{/if}
    <div class="screen-only">
      <Card flush>
        {#if shown.length > 0}
          {#key `${search} ${group}`}<BoardTable
              {rules}
              {problems}
              {teams}
              rows={shown}
              {marked}
              pinsMarked
              {cellLink}
            />{/key}
        {:else}
          <Empty
            icon={Users}
            title={rows.length > 0 ? strings.board.noMatch : strings.board.empty}
          />
        {/if}
      </Card>
    </div>
  {/snippet}
</Loaded>
