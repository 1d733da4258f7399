<!-- The two ends of an interval to remove, with shortcuts to the start and to the last break. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Api } from '$lib/api/types';
  import { serverClock } from '$lib/clock/server.svelte';
  import { Button } from '$lib/components';
  import { MINUTE, SECOND } from '$lib/format';
  import MomentField from '../components/MomentField.svelte';
  import { t as all } from './text';

  interface Props {
    schedule: Api['Schedule'];
    /** Gets undefined while an end is missing. */
    onchange: (interval: { from: number; to: number } | undefined) => void;
  }

  let { schedule, onchange }: Props = $props();

  const t = all.clock;
  const start = $derived(schedule.start ?? 0);
  const lastBreak = $derived(schedule.breaks.at(-1));

  /** The last five minutes that were played. */
  function suggested() {
    const isPaused = lastBreak && lastBreak.to == null;
    const to = isPaused ? lastBreak.from : Math.floor(serverClock.now / SECOND - 1) * SECOND;
    return { from: Math.max(start, to - 5 * MINUTE), to };
  }

  let { from, to }: { from?: number; to?: number } = $state(untrack(suggested));

  $effect(() => onchange(from && to ? { from, to } : undefined));
</script>

<MomentField label={t.from} seconds bind:value={from} />
<MomentField label={t.to} seconds bind:value={to} />
<div class="row">
  <Button small onclick={() => (from = start)}>{t.fromStart}</Button>
  {#if lastBreak && lastBreak.from > start}
    <Button small onclick={() => (to = lastBreak.from)}>{t.toPause}</Button>
  {/if}
</div>
