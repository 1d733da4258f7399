<!-- What a team must know on every page: unsent submissions, the clock, and its other contests. -->
<script lang="ts">
  import { isUnderWay, type Contests } from '$lib/api/contest.svelte';
  import Countdown from '$lib/clock/Countdown.svelte';
  import { ownClock } from '$lib/clock/schedule';
  import { Button, Notice } from '$lib/components';
  import { Flag, Pause } from '$lib/icons';
  import { route } from '$lib/router.svelte';
  import { nextContest } from './next-contest';
  import Unsent from './solve/Unsent.svelte';
  import { getTeamContest, type TeamContest } from './team-contest.svelte';
  import { t } from './text';

  let { contests, followed }: { contests: Contests; followed: TeamContest[] } = $props();

  const contest = getTeamContest();
  const { phase, settings, awaits_starts } = $derived(contest.view);
  const [section, item] = $derived(route.segments);
  const nextId = $derived(nextContest(contest.view, contests.own)?.id);
  const next = $derived(followed.find((it) => it.id === nextId));
  /** A problem's own page tells of its submission under the Submit button. */
  const open = $derived(section === 'problems' && contest.problem(item));
</script>

{#if next}
  {@const { settings } = next.view}
  <Notice tone="accent">
    <div class="row">
      {#if isUnderWay(next.view)}
        <strong>{t.layout.otherRunning(settings.name)}</strong>
      {:else}
        <strong>{t.layout.otherNext(settings.name)}</strong>
        <Countdown {...ownClock(next.view)} />
      {/if}
    </div>
    {#snippet actions()}
      <Button small kind="primary" href={next.link('problems')}>{t.layout.switchTo}</Button>
    {/snippet}
  </Notice>
{/if}
{#if phase === 'paused'}
  <Notice tone="warn" icon={Pause}>{t.layout.paused}</Notice>
{:else if phase === 'ended' && section !== 'scoreboard'}
  <Notice icon={Flag}>
    {#if awaits_starts}
      {t.sitting.over} {settings.allows_practice ? t.sitting.practiceLater : ''}
    {:else}
      {(settings.allows_practice ? t.layout.practice : t.layout.ended)(next && settings.name)}
      {#if contest.view.after_end.shows_results}{t.appeals.results}{/if}
      {#if contest.view.after_end.takes_appeals}{t.appeals.open}{/if}
    {/if}
  </Notice>
{/if}
{#each followed as other (other.id)}
  {#each other.outbox.all as outgoing (outgoing.key)}
    {#if !(other.isShown && open && open.id === outgoing.request.problem)}
      <Unsent contest={other} {outgoing} isElsewhere />
    {/if}
  {/each}
{/each}
