<!-- The public board for a projector. It scrolls by itself. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import BoardNotice from '$lib/board/BoardNotice.svelte';
  import BoardTable from '$lib/board/BoardTable.svelte';
  import { followBoard } from '$lib/board/live.svelte';
  import Countdown from '$lib/clock/Countdown.svelte';
  import { Loaded } from '$lib/components';
  import { autoscroll } from './autoscroll';
  import HallScreen from './HallScreen.svelte';

  let { contest }: { contest: Api['ContestView'] } = $props();

  const board = followBoard(() => ({ contest: contest.id, kind: 'public' }));
</script>

<HallScreen
  title={contest.settings.name}
  columns={board.value?.problems.length ?? 0}
  scroll={autoscroll}
>
  {#snippet corner()}<Countdown schedule={contest.schedule} />{/snippet}
  <Loaded resource={board}>
    {#snippet children({ rules, problems, teams, rows })}<BoardTable
        {rules}
        {problems}
        {teams}
        {rows}
      />{/snippet}
  </Loaded>
  {#snippet footer()}<BoardNotice {contest} />{/snippet}
</HallScreen>
