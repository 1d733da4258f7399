<!-- Explains the colours of the cells. -->
<script lang="ts">
  import { strings } from '../text';

  let { isScored }: { isScored: boolean } = $props();

  const kinds = $derived(
    isScored
      ? (['full', 'partial', 'noPoints', 'pending'] as const)
      : (['firstToSolve', 'accepted', 'rejected', 'pending'] as const),
  );
</script>

<ul class="row plain small">
  {#each kinds as kind (kind)}<li class="board-cell {kind}">{strings.board[kind]}</li>{/each}
</ul>

<style>
  li {
    height: 1.9em;
    padding-inline: 0.7em;
    font-weight: 550;
  }
</style>
