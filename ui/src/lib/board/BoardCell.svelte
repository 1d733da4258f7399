<!-- One team's result on one problem. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { formatScore } from '../format';
  import { Star, X } from '../icons';
  import { strings } from '../text';

  let { cell, isScored }: { cell: Api['Cell']; isScored: boolean } = $props();

  const kind = $derived.by(() => {
    if (cell.pending > 0 && !cell.solved) return 'pending';
    if (cell.judged === 0 && !cell.solved) return undefined;
    if (isScored) return cell.solved ? 'full' : cell.score > 0 ? 'partial' : 'noPoints';
    return cell.first_to_solve ? 'firstToSolve' : cell.solved ? 'accepted' : 'rejected';
  });
</script>

{#if kind}
  <span class="board-cell {kind}">
    <span class="sr-only">{strings.board[kind]}</span>
    <b>
      {#if kind === 'pending'}
        {isScored && cell.judged > 0 ? formatScore(cell.score) : ''}?
      {:else if isScored}
        {formatScore(cell.score)}
      {:else if kind === 'rejected'}
        <X size="1em" strokeWidth={3} />
      {:else}
        {#if kind === 'firstToSolve'}<Star size="0.8em" class="star" />{/if}{cell.minute}
      {/if}
    </b>
    <small>
      {kind === 'pending' && cell.judged > 0 && !isScored
        ? strings.board.pendingTries(cell.judged, cell.pending)
        : strings.board.tries(kind === 'pending' ? cell.pending : cell.judged)}
    </small>
  </span>
{/if}
