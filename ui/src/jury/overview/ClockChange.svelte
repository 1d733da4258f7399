<!-- Asks for a change of the clock, and shows what it would do before it is made. -->
<script lang="ts" module>
  import { api, isConflict, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { getJuryContest, type JuryContest } from '../jury-contest.svelte';

  export type ClockChangeKind = Exclude<
    Api['ClockAction']['action'],
    'resume' | 'set_lengths' | 'pause_countdown'
  >;

  /** The server refuses the action if the clock is no longer `base`. */
  export const moveClock = (
    contest: JuryContest,
    action: Api['ClockAction'],
    base = contest.view.schedule,
  ) =>
    unwrap(
      api.POST('/api/v1/contests/{contest}/clock', {
        ...contest.requestOptions,
        body: { ...action, base },
      }),
    );
</script>

<script lang="ts">
  import { contestTime } from '$lib/clock/schedule';
  import { serverClock } from '$lib/clock/server.svelte';
  import { Button, Dialog, messageOf, Notice, SpanField } from '$lib/components';
  import { Cancelled } from '$lib/components/confirm.svelte';
  import { MINUTE, SECOND } from '$lib/format';
  import { isSame } from '$lib/merge';
  import { followResults } from '$lib/results.svelte';
  import MomentField from '../components/MomentField.svelte';
  import { getContests } from '../contests';
  import ClockConflict from './ClockConflict.svelte';
  import ClockEffects from './ClockEffects.svelte';
  import IntervalFields from './IntervalFields.svelte';
  import { t as all } from './text';

  interface Props {
    kind: ClockChangeKind;
    /** The beginning of the interval to restore. */
    restored?: number;
    /** Reasons to think again. */
    warnings?: string[];
    onclose: () => void;
  }

  let { kind, restored = 0, warnings = [], onclose }: Props = $props();

  const t = all.clock;
  const contest = getJuryContest();
  const contests = getContests();

  /** The contest as the admin has seen it. */
  let seen = $state.raw(contest.view);
  let isSending = $state(false);
  const isOutdated = $derived(!isSending && !isSame(seen.schedule, contest.view.schedule));

  const offered = $derived(seen.lengths_before_end ?? seen.schedule);
  let typed: { duration?: number | null; freeze?: number | null } = $state({});
  const { duration, freeze } = $derived({ ...offered, ...typed });
  let start: number | undefined = $state((Math.floor(serverClock.now / MINUTE) + 15) * MINUTE);
  let interval: { from: number; to: number } | undefined = $state.raw();

  function resizing(): Api['ClockAction'] | undefined {
    if (duration == null || freeze == null) return undefined;
    return freeze === offered.freeze
      ? { action: 'resize', duration, freeze: seen.schedule.freeze }
      : { action: 'set_lengths', duration, freeze };
  }

  /** Rounds down to a second, so that the freeze hides nothing that has been shown. */
  function freezeFromNow() {
    const left = (duration ?? 0) - contestTime(seen.schedule, serverClock.now);
    typed.freeze = Math.max(0, Math.floor(left / SECOND) * SECOND);
  }

  const action: Api['ClockAction'] | undefined = $derived.by(() => {
    if (kind === 'plan') return start ? { action: kind, start } : undefined;
    if (kind === 'resize') return resizing();
    if (kind === 'remove_interval') return interval && { action: kind, ...interval };
    return kind === 'restore_interval' ? { action: kind, from: restored } : { action: kind };
  });

  const preview = followResults(contest.id, () => {
    const body = action;
    if (!body) return undefined;
    return unwrap(
      api.POST('/api/v1/contests/{contest}/clock/preview', { ...contest.requestOptions, body }),
    ).then((effects) => ({ body, effects }));
  });

  /** These can move the freeze or change what counts, so their effects must be on the screen. */
  const PREVIEWED: ClockChangeKind[] = ['resize', 'remove_interval', 'restore_interval'];
  const awaitsPreview = $derived(PREVIEWED.includes(kind) && !isSame(preview.value?.body, action));

  async function send() {
    if (!action) throw new Cancelled();
    isSending = true;
    try {
      await moveClock(contest, action, seen.schedule);
    } catch (error) {
      isSending = false;
      if (isConflict(error)) await contests.refresh();
      throw isOutdated ? new Cancelled() : error;
    }
  }
</script>

<Dialog
  title={t.changes[kind].title}
  action={warnings.length > 0 ? t.anyway(t.changes[kind].action) : t.changes[kind].action}
  danger={kind === 'end' || warnings.length > 0}
  disabled={!!preview.error || isOutdated || awaitsPreview}
  onsubmit={send}
  {onclose}
>
  <p>{t.changes[kind].body}</p>
  {#each warnings as warning (warning)}<Notice tone="warn">{warning}</Notice>{/each}
  {#if kind === 'plan'}
    <MomentField label={t.startAt} bind:value={start} />
  {:else if kind === 'resize'}
    {#if seen.lengths_before_end}<Notice>{t.endedEarly}</Notice>{/if}
    <div class="columns fields">
      <SpanField label={t.duration} bind:value={() => duration, (it) => (typed.duration = it)} />
      <SpanField
        label={t.freeze}
        hint={t.freezeHint}
        bind:value={() => freeze, (it) => (typed.freeze = it)}
      />
    </div>
    {#if seen.phase === 'running' || seen.phase === 'paused'}
      <div><Button small onclick={freezeFromNow}>{t.freezeFromNow}</Button></div>
    {/if}
  {:else if kind === 'remove_interval'}
    <IntervalFields schedule={seen.schedule} onchange={(it) => (interval = it)} />
  {/if}
  {#if isOutdated}
    <ClockConflict
      before={seen.schedule}
      now={contest.view.schedule}
      onaccept={() => (seen = contest.view)}
    />
  {:else if preview.error && !isSending}
    <Notice tone="bad">{messageOf(preview.error)}</Notice>
  {:else if preview.value}
    <ClockEffects {kind} effects={preview.value.effects} />
  {/if}
</Dialog>
