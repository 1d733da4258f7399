<!--
  The hall's screen while teams may yet start. It has no board even if the jury is signed in, since
  those who wait can see it.
-->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import Countdown from '$lib/clock/Countdown.svelte';
  import { phaseOf } from '$lib/clock/schedule';
  import { serverClock } from '$lib/clock/server.svelte';
  import { strings } from '$lib/text';
  import HallScreen from './HallScreen.svelte';

  let { contest }: { contest: Api['ContestView'] } = $props();

  const shifts = $derived(
    Object.entries(contest.shift_clocks)
      .filter(([, it]) => it.start != null && phaseOf(it, serverClock.now) !== 'ended')
      .sort(([, one], [, other]) => (one.start ?? 0) - (other.start ?? 0)),
  );
</script>

<HallScreen title={contest.settings.name} columns={0}>
  <div class="notice">
    {#each shifts as [name, schedule] (name)}
      <div class="shift">
        <h2 class="typed">{name}</h2>
        <Countdown {schedule} />
      </div>
    {/each}
    <p class="muted">{strings.board.awaitsStarts}</p>
  </div>
</HallScreen>

<style>
  .notice {
    display: grid;
    gap: 1.5em;
    place-content: center;
    min-height: 100%;
    padding: 1em;
    font-size: 1.3em;
    text-align: center;
  }

  .shift {
    display: grid;
    justify-items: center;
    font-size: 2.2em;
  }

  h2 {
    font-size: 0.8em;
  }
</style>
