<!-- The contest clock, with its breaks and the buttons that change it. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import Countdown from '$lib/clock/Countdown.svelte';
  import { Button, Card, Facts, Notice, Progress } from '$lib/components';
  import { contestTime } from '$lib/clock/schedule';
  import { serverClock } from '$lib/clock/server.svelte';
  import { formatMoment, formatSpan } from '$lib/format';
  import { Pause, Play, Undo2 } from '$lib/icons';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import { formatBreak } from './breaks';
  import ClockChange, { moveClock, type ClockChangeKind } from './ClockChange.svelte';
  import { t as all } from './text';

  const t = all.clock;
  const contest = getJuryContest();
  const { schedule, phase, ends, last_phase, last_ends, freeze, finalized } = $derived(
    contest.view,
  );
  const canChange = $derived(session.isAdmin && !finalized && !contest.view.is_shadow);

  let change: { kind: ClockChangeKind; from?: number } | undefined = $state();
</script>

<Card>
  <div class="row spread top">
    <Countdown {schedule} large />
    <Facts
      facts={[
        [phase === 'ended' ? t.endedAt : t.ends, ends != null && formatMoment(ends)],
        [t.extraEnds, last_ends != null && last_ends !== ends && formatMoment(last_ends)],
        [t.duration, formatSpan(schedule.duration)],
        [t.freeze, freeze > 0 && formatSpan(freeze)],
      ]}
    />
  </div>
  <Progress
    label={t.title}
    done={contestTime(schedule, serverClock.now)}
    total={schedule.duration}
  />
  {#if phase === 'ended' && last_phase !== 'ended'}
    <Notice>{last_phase === 'paused' ? t.extraPaused : t.extraRuns}</Notice>
  {/if}
  {#if canChange}
    <div class="row">
      {#if last_phase === 'paused'}
        <Button
          small
          kind="primary"
          icon={Play}
          onclick={() => moveClock(contest, { action: 'resume' })}
        >
          {t.resume}
        </Button>
      {:else if last_phase === 'running'}
        <Button small icon={Pause} onclick={() => (change = { kind: 'pause' })}>
          {t.changes.pause.button}
        </Button>
      {/if}
      <Button small onclick={() => (change = { kind: 'resize' })}>{t.changes.resize.button}</Button>
      <Button small onclick={() => (change = { kind: 'remove_interval' })}>
        {t.changes.remove_interval.button}
      </Button>
      {#if phase !== 'ended'}<Button small onclick={() => (change = { kind: 'end' })}>
          {t.changes.end.button}
        </Button>{:else if contest.view.lengths_before_end}<Button
          small
          icon={Undo2}
          onclick={() => (change = { kind: 'resize' })}
        >
          {t.undoEnd}
        </Button>{/if}
    </div>
  {/if}
  {#if schedule.breaks.length > 0}
    <div class="stack tight">
      <strong>{t.breaks}</strong>
      {#each schedule.breaks as { from, to }, at (at)}
        {@const interval = formatBreak({ from, to })}
        <div class="row">
          <span class="grow figures">
            {interval}{#if to != null}<span class="muted">
                &nbsp;· {formatSpan(to - from)}
              </span>{/if}
          </span>
          {#if canChange && to != null}
            <Button
              small
              kind="quiet"
              label={common.on(t.restore, interval)}
              onclick={() => (change = { kind: 'restore_interval', from })}
            >
              {t.restore}
            </Button>
          {/if}
        </div>
      {/each}
    </div>
  {/if}
</Card>

{#if change}<ClockChange
    kind={change.kind}
    restored={change.from}
    onclose={() => (change = undefined)}
  />{/if}

<style>
  .top {
    gap: var(--space-3) var(--space-5);
  }
</style>
