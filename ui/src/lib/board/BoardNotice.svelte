<!-- Says whether the board is frozen, final, or not final yet. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { Notice } from '../components';
  import { MINUTE } from '../format';
  import { Snowflake } from '../icons';
  import { strings } from '../text';

  let { contest }: { contest: Api['ContestView'] } = $props();
</script>

{#if contest.is_frozen}
  <Notice icon={Snowflake}>
    {contest.settings.feedback === 'hidden' || contest.freeze === 0
      ? strings.board.withheld
      : strings.board.frozen(Math.round(contest.freeze / MINUTE))}
  </Notice>
{:else if contest.finalized}
  <Notice tone="good">{strings.board.final}</Notice>
{:else if contest.phase === 'ended'}
  <Notice tone="warn">{strings.board.notFinal}</Notice>
{/if}
