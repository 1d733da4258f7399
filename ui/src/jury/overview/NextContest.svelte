<!-- Leads on to the event's other contests: any that is under way, and the next once this has ended. -->
<script lang="ts">
  import { isUnderWay } from '$lib/api/contest.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Notice } from '$lib/components';
  import { formatMoment } from '$lib/format';
  import { getContests } from '../contests';
  import { getJuryContest } from '../jury-contest.svelte';
  import { t as all } from './text';

  const t = all.next;
  const contest = getJuryContest();
  const contests = getContests();

  const startOf = (it: Api['ContestView']) => it.schedule.start ?? Number.MAX_SAFE_INTEGER;
  const shown = $derived.by(() => {
    const others = contests.own.filter((it) => it.id !== contest.id);
    const waiting = others.filter((it) => it.phase === 'waiting');
    const next = waiting.sort((a, b) => startOf(a) - startOf(b)).slice(0, 1);
    const running = others.filter(isUnderWay);
    if (contest.view.last_phase === 'ended') return running.length > 0 ? running : next;
    // Divisions run at once, so a running contest points only to one that started after it.
    return running.filter((it) => !isUnderWay(contest.view) || startOf(it) > startOf(contest.view));
  });

  function describe({ phase, schedule, settings: { name } }: Api['ContestView']): string {
    if (phase !== 'waiting') return t.underWay(name);
    return schedule.start == null
      ? t.unplanned(name)
      : t.planned(name, formatMoment(schedule.start));
  }
</script>

{#each shown as other (other.id)}
  {@const isNext = contest.view.last_phase === 'ended'}
  <Notice tone={isNext ? 'accent' : 'info'}>
    {describe(other)}
    {#snippet actions()}
      <Button small kind={isNext ? 'primary' : 'plain'} onclick={() => contests.choose(other.id)}>
        {t.go(other.settings.name)}
      </Button>
    {/snippet}
  </Notice>
{/each}
