<!-- Ranks and medals, among all teams or in one category. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { Badge, Card, Empty, Notice, Select, Table, TextField } from '../components';
  import type { Column } from '../components/Table.svelte';
  import { formatScore, matchesSearch } from '../format';
  import { Medal, Users } from '../icons';
  import { paper } from '../paper/printing.svelte';
  import { strings } from '../text';

  let { table, marked }: { table: Api['RankingTable']; marked?: string } = $props();

  /** More rows than this are drawn only near the screen. */
  const LONG = 200;

  let search = $state('');
  let chosen = $state('');
  const category = $derived(table.categories.includes(chosen) ? chosen : '');
  const rows = $derived(
    table.rows.flatMap((row) => {
      const own = row.categories.find((it) => it.category === category);
      const { name, organization } = row.team;
      if ((category && !own) || !matchesSearch(`${name} ${organization ?? ''}`, search)) return [];
      return [{ ...row, place: own ?? row.place, has_mention: (own ?? row).has_mention }];
    }),
  );
  const isTimed = $derived(table.rows.some((it) => it.penalty != null));
  const columns: Column[] = $derived([
    [strings.board.rank, 'shrink'],
    strings.team,
    [strings.board.score, 'number'],
    isTimed && [strings.report.time, 'number'],
    ...table.columns.map(({ title, weight }): Column => [
      weight === 1 ? title : `${title} × ${formatScore(weight)}`,
      'number wide-only',
    ]),
    strings.rankings.award,
  ]);
</script>

<h1 class="paper-only">{[table.name, category].filter(Boolean).join(' · ')}</h1>
<Notice tone={table.status === 'final' ? 'good' : 'info'}>
  {strings.rankings.statuses[table.status]}
</Notice>
<div class="row screen-only">
  <TextField
    label={strings.board.search}
    placeholder={strings.board.search}
    type="search"
    bare
    bind:value={search}
  />
  {#if table.categories.length > 0}
    <Select
      label={strings.rankings.category}
      bare
      options={[['', strings.rankings.overall], ...table.categories.map((it) => [it, it] as const)]}
      bind:value={() => category, (it) => (chosen = it)}
    />
  {/if}
</div>
<Card flush>
  {#if rows.length > 0}
    <Table
      label={table.name}
      {columns}
      items={rows}
      key={(it) => it.team.id}
      long={rows.length > LONG && !paper.isPrinting}
    >
      {#snippet row({ team, place, score, penalty, scores, has_mention })}
        <td class="figures">{place?.rank ?? '–'}</td>
        <th scope="row" class={{ marked: team.id === marked }}>
          <bdi>{team.name}</bdi>
          {#if team.organization}<span class="muted small wide-only">{team.organization}</span>{/if}
        </th>
        <td class="number">
          <strong>{team.is_absent ? strings.board.absent : formatScore(score)}</strong>
        </td>
        {#if isTimed}<td class="number">{formatScore(penalty ?? 0)}</td>{/if}
        {#each scores as part, index (index)}
          <td class="number wide-only">
            {#if part == null}
              <span class="muted" aria-hidden="true">–</span>
              <span class="sr-only">{strings.rankings.missed}</span>
            {:else}{formatScore(part)}{/if}
          </td>
        {/each}
        <td>
          {#if place?.medal}
            <span class="medal {place.medal}">
              <Medal size={14} />{strings.board.medals[place.medal]}
            </span>
          {:else if has_mention}<Badge>{strings.rankings.mention}</Badge>{/if}
        </td>
      {/snippet}
    </Table>
  {:else}
    <Empty
      icon={Users}
      title={table.rows.length > 0 ? strings.board.noMatch : strings.board.empty}
    />
  {/if}
</Card>

<style>
  th {
    overflow-wrap: anywhere;
  }

  .marked {
    color: var(--accent);
    font-weight: 700;
  }

  .medal {
    display: inline-flex;
    align-items: center;
    gap: var(--space-1);
    padding: 0.2rem var(--space-2);
    border-radius: 1rem;
    color: var(--on-medal);
    font-size: var(--text-xs);
    font-weight: 600;
    line-height: 1.2;

    @media (min-width: 40rem) {
      white-space: nowrap;
    }

    &.gold {
      background: var(--gold);
    }

    &.silver {
      background: var(--silver);
    }

    &.bronze {
      background: var(--bronze);
    }
  }
</style>
