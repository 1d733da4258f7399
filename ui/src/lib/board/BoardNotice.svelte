<script lang="ts">
  import type { Api } from '../api/types';
  import { Notice } from '../components';
  import { MINUTE } from '../format';
  import { Snowflake } from '../icons';
  import { words } from '../text';

  let { contest }: { contest: Api['ContestView'] } = $props();
</script>

{#if contest.is_frozen}
  <Notice icon={Snowflake}>
    {contest.settings.feedback === 'hidden' || contest.freeze === 0
      ? words.board.withheld
      : words.board.frozen(Math.round(contest.freeze / MINUTE))}
  </Notice>
{:else if contest.finalized}
  <Notice tone="good">{words.board.final}</Notice>
{:else if contest.phase === 'ended'}
  <Notice tone="warn">{words.board.notFinal}</Notice>
{/if}
