<!-- Asks for a change of the clock, and shows what it would do before it is made. -->
<script lang="ts" module>
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { getJuryContest, type JuryContest } from '../jury-contest.svelte';

  export const moveClock = (contest: JuryContest, body: Api['ClockAction']) =>
    unwrap(api.POST('/api/v1/contests/{contest}/clock', { ...contest.requestOptions, body }));
</script>

<script lang="ts">
  import { Resource } from '$lib/api/resource.svelte';
  import { serverClock } from '$lib/clock/server.svelte';
  import { Card, Dialog, Facts, messageOf, Notice, SpanField } from '$lib/components';
  import { formatMoment, MINUTE } from '$lib/format';
  import { describe } from '../disclosure';
  import MomentField from '../components/MomentField.svelte';
  import RankChanges from '../components/RankChanges.svelte';
  import { t as all } from './text';

  interface Props {
    kind: Exclude<Api['ClockAction']['action'], 'resume'>;
    /** The beginning of the interval to restore. */
    restored?: number;
    onclose: () => void;
  }

  let { kind, restored = 0, onclose }: Props = $props();

  const t = all.clock;
  const contest = getJuryContest();
  const now = serverClock.now;
  let { duration, freeze }: { duration?: number | null; freeze?: number | null } = $state({
    ...contest.view.schedule,
  });
  let start: number | undefined = $state(now + 15 * MINUTE);
  let from: number | undefined = $state(now - 5 * MINUTE);
  let to: number | undefined = $state(now);

  const body: Api['ClockAction'] | undefined = $derived.by(() => {
    if (kind === 'plan') return start ? { action: kind, start } : undefined;
    if (kind === 'resize')
      return duration != null && freeze != null ? { action: kind, duration, freeze } : undefined;
    if (kind === 'remove_interval') return from && to ? { action: kind, from, to } : undefined;
    return kind === 'restore_interval' ? { action: kind, from: restored } : { action: kind };
  });
  const preview = new Resource(
    () =>
      body &&
      unwrap(
        api.POST('/api/v1/contests/{contest}/clock/preview', { ...contest.requestOptions, body }),
      ),
  );
  const revealed = $derived(preview.value && describe(preview.value.disclosure));
</script>

<Dialog
  title={t.changes[kind].title}
  action={t.changes[kind].action}
  danger={kind === 'end'}
  disabled={!!preview.error}
  onsubmit={() => body && moveClock(contest, body)}
  {onclose}
>
  <p>{t.changes[kind].body}</p>
  {#if kind === 'plan'}
    <MomentField label={t.startAt} bind:value={start} />
  {:else if kind === 'resize'}
    <div class="columns fields">
      <SpanField label={t.duration} bind:value={duration} />
      <SpanField label={t.freeze} hint={t.freezeHint} bind:value={freeze} />
    </div>
  {:else if kind === 'remove_interval'}
    <MomentField label={t.from} bind:value={from} />
    <MomentField label={t.to} bind:value={to} />
  {/if}
  {#if revealed}<Notice tone="warn">{revealed}</Notice>{/if}
  {#if preview.error}
    <Notice tone="bad">{messageOf(preview.error)}</Notice>
  {:else if preview.value && kind !== 'thaw'}
    {@const { ends, freezes, phase, submissions_affected, ranks } = preview.value}
    <Facts
      facts={[
        [t.freezes, freezes != null && formatMoment(freezes)],
        [t.ends, ends != null && formatMoment(ends)],
      ]}
    />
    {#if kind !== 'end' && (phase === 'ended') !== (contest.view.phase === 'ended')}
      <Notice tone="warn">{phase === 'ended' ? t.finishes : t.reopens}</Notice>
    {/if}
    {#if preview.value.holds_freeze}<Notice>{t.holdsFreeze}</Notice>{/if}
    {#if preview.value.freezes_again}<Notice>{t.freezesAgain}</Notice>{/if}
    {#if submissions_affected > 0}<Notice tone="warn">
        {t.affected(submissions_affected)}
      </Notice>{/if}
    {#if ranks.length > 0}<div class="bounded"><Card flush><RankChanges {ranks} /></Card></div>{/if}
  {/if}
</Dialog>
