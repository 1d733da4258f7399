<!-- The time until a contest starts or ends. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { formatSpan, MINUTE, SECOND } from '../format';
  import { strings } from '../text';
  import { contestTime, phaseOf } from './schedule';
  import { serverClock } from './server.svelte';

  interface Props {
    schedule: Api['Schedule'];
    /** A team's time beyond the contest's own. */
    extra?: number;
    large?: boolean;
  }

  let { schedule, extra = 0, large }: Props = $props();

  const phase = $derived(phaseOf(schedule, serverClock.now, extra));
  const time = $derived(contestTime(schedule, serverClock.now));
  const left = $derived(phase === 'waiting' ? -time : schedule.duration + extra - time);
  const isCounting = $derived(schedule.start != null && phase !== 'ended');
  const isUrgent = $derived(phase === 'paused' || (phase === 'running' && left < 5 * MINUTE));
</script>

<div
  class={['countdown', { large, urgent: isUrgent }]}
  role="timer"
  aria-label={strings.clock.label}
>
  {#if isCounting}
    <span>{strings.clock[phase]}</span>
    <strong class="figures">{formatSpan(Math.ceil(left / SECOND) * SECOND)}</strong>
  {:else}
    <strong>{phase === 'ended' ? strings.clock.ended : strings.clock.unplanned}</strong>
  {/if}
</div>

<style>
  .countdown {
    display: flex;
    align-items: baseline;
    gap: 0.5em;
    white-space: nowrap;
  }

  span {
    color: var(--muted);
    font-size: 0.93em;
  }

  strong {
    font-size: 1.2em;
  }

  .urgent > * {
    color: var(--warn);
  }

  .large {
    flex-direction: column;
    gap: 0;

    strong {
      font-size: 2.75rem;
      line-height: 1.15;
      letter-spacing: -0.02em;
    }
  }
</style>
