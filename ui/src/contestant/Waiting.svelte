<!-- What a team sees in place of the problems until its time begins. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import Countdown from '$lib/clock/Countdown.svelte';
  import { ownClock, phaseOf, timeOnOffer } from '$lib/clock/schedule';
  import { serverClock } from '$lib/clock/server.svelte';
  import { Button, Card, confirmThen, Empty, Notice } from '$lib/components';
  import { formatMoment, formatSpan } from '$lib/format';
  import { Hourglass, Play } from '$lib/icons';
  import { link } from '$lib/router.svelte';
  import { getTeamContest } from './team-contest.svelte';
  import { t } from './text';

  const contest = getTeamContest();
  const { sitting, settings, extra_time, phase, ends } = $derived(contest.view);
  const startsItself = $derived(!!sitting?.starts_itself && phase === 'waiting');
  /** A team that starts itself waits for the contest's start, and any other for its own. */
  const schedule = $derived(startsItself ? contest.view.schedule : ownClock(contest.view).schedule);
  const contestPhase = $derived(phaseOf(contest.view.schedule, serverClock.now, extra_time));
  const mayStart = $derived(startsItself && contestPhase !== 'waiting');
  const fullTime = $derived((settings.own_time?.length ?? 0) + extra_time);
  const offered = $derived(timeOnOffer(contest.view, serverClock.now));

  const hint = $derived.by(() => {
    if (!sitting) return t.problems.waitingHint;
    if (phase === 'ended') return t.sitting.missed;
    const who = sitting.shift ? t.sitting.inShift(sitting.shift) : t.sitting.byJury;
    return `${t.sitting.length(formatSpan(fullTime))} ${startsItself ? t.sitting.byYou : who}`;
  });

  const start = () =>
    confirmThen(
      {
        title: t.sitting.confirm,
        body: t.sitting.confirmHint(formatSpan(offered)),
        action: t.sitting.confirmAction,
      },
      async () => {
        await unwrap(api.POST('/api/v1/contests/{contest}/start', contest.requestOptions));
        await Resource.refreshAll();
      },
    );
</script>

<Card>
  <Empty icon={Hourglass} title={sitting ? t.sitting.waiting : t.problems.waiting} {hint}>
    <div class="stack">
      {#if mayStart}
        {#if contestPhase === 'paused'}
          <Notice tone="warn">{t.sitting.paused}</Notice>
        {:else if offered < fullTime}
          <Notice tone="warn">
            <span class="figures">{t.sitting.short(formatSpan(offered))}</span>
          </Notice>
        {:else if ends != null}
          <p class="muted">{t.sitting.startBy(formatMoment(ends - fullTime))}</p>
        {/if}
        <div>
          <Button kind="primary" icon={Play} disabled={contestPhase !== 'running'} onclick={start}>
            {t.sitting.start}
          </Button>
        </div>
      {:else if schedule.start != null && phase === 'waiting'}
        <div class="clock"><Countdown {schedule} large /></div>
        <p class="muted">
          {(sitting?.shift ? t.sitting.startsAt : t.problems.startsAt)(
            formatMoment(schedule.start),
          )}
        </p>
      {/if}
      <div><Button href={link('help')}>{t.help.title}</Button></div>
    </div>
  </Empty>
</Card>

<style>
  .clock {
    align-self: center;

    > :global(*) {
      align-items: center;
    }
  }
</style>
