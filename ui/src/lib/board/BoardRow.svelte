<!-- One team's row. It slides when its position changes. -->
<script lang="ts">
  import { address } from '../api/client';
  import type { Api } from '../api/types';
  import { formatScore } from '../format';
  import { strings } from '../text';
  import BoardCell from './BoardCell.svelte';
  import type { Medal, Row } from './ranking';

  interface Props {
    row: Row;
    index: number;
    team: Api['BoardTeam'] | undefined;
    isScored: boolean;
    isTimed: boolean;
    isMarked: boolean;
    /** Keeps the row on the screen. */
    isPinned?: boolean;
    medal?: Medal;
    /** The column that the resolver reveals next. */
    next?: number;
    cellLink?: (column: number) => string;
  }

  let { row, index, team, isScored, isTimed, isMarked, isPinned, medal, next, cellLink }: Props =
    $props();

  const SLIDE_MS = 900;
  const name = $derived(team?.name ?? row.team);
  const detail = $derived(
    [
      team?.is_absent ? strings.board.absent : row.rank == null && strings.board.unranked,
      team?.organization,
    ]
      .filter(Boolean)
      .join(' · '),
  );

  let element: HTMLElement;
  let shownAt: number | undefined;

  $effect(() => {
    const rise = (shownAt ?? index) - index;
    shownAt = index;
    if (rise === 0 || isPinned || matchMedia('(prefers-reduced-motion: reduce)').matches) return;
    const zIndex = rise > 0 ? 2 : 1;
    element.animate(
      [
        { transform: `translateY(${rise * 100}%)`, zIndex },
        { transform: 'none', zIndex },
      ],
      { duration: SLIDE_MS, easing: 'ease-in-out' },
    );
  });
</script>

<tr
  bind:this={element}
  class={{ marked: isMarked, pinned: isPinned }}
  aria-rowindex={index + 2}
  aria-current={isMarked || undefined}
>
  <td class="rank">
    <span class={[medal && 'medal', medal]} title={medal && strings.board.medals[medal]}>
      {row.rank ?? '–'}
    </span>
  </td>
  <th scope="row" class="team" title={name}>
    {#if team?.logo}<img alt="" src={address('/api/v1/logos/{logo}', { logo: team.logo })} />{/if}
    <strong>{name}</strong>
    {#if detail}<small>{detail}</small>{/if}
  </th>
  <td><span class="sum">{team?.is_absent ? '–' : formatScore(row.score)}</span></td>
  {#if isTimed}<td class="muted">{row.penalty}</td>{/if}
  {#each row.cells as cell, column (column)}
    <td class={{ next: column === next }}>
      {#if cellLink && cell.judged + cell.pending > 0}
        <a href={cellLink(column)}><BoardCell {cell} {isScored} /></a>
      {:else}
        <BoardCell {cell} {isScored} />
      {/if}
    </td>
  {/each}
</tr>
