<!-- What a change of the clock would do. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Card, Facts, Notice } from '$lib/components';
  import { formatMoment, formatSpan } from '$lib/format';
  import RankChanges from '../components/RankChanges.svelte';
  import { describe } from '../disclosure';
  import { getJuryContest } from '../jury-contest.svelte';
  import { t as all } from './text';

  let { kind, effects }: { kind: Api['ClockAction']['action']; effects: Api['ClockPreview'] } =
    $props();

  const t = all.clock;
  const contest = getJuryContest();
  const { schedule, ends, freezes, phase, disclosure, submissions_affected, ranks } =
    $derived(effects);
  const revealed = $derived(describe(disclosure));
</script>

{#if revealed}<Notice tone="warn">{revealed}</Notice>{/if}
{#if kind !== 'thaw'}
  {#if disclosure.hidden_from_board > 0}
    <Notice tone="warn">{t.hides(disclosure.hidden_from_board)}</Notice>
  {:else if effects.is_frozen && !contest.view.is_frozen}
    <Notice tone="warn">{t.freezesAtOnce}</Notice>
  {/if}
  <Facts
    facts={[
      [t.freezes, freezes != null && formatMoment(freezes)],
      [t.ends, ends != null && formatMoment(ends)],
      [t.frozenFor, kind === 'resize' && schedule.freeze > 0 && formatSpan(schedule.freeze)],
    ]}
  />
  {#if kind !== 'end' && (phase === 'ended') !== (contest.view.phase === 'ended')}
    <Notice tone="warn">{phase === 'ended' ? t.finishes : t.reopens}</Notice>
  {/if}
  {#if kind === 'remove_interval' && schedule.breaks.length <= contest.view.schedule.breaks.length}
    <Notice>{t.merges}</Notice>
  {/if}
  {#if effects.holds_freeze}<Notice>{t.holdsFreeze}</Notice>{/if}
  {#if effects.freezes_again}<Notice>{t.freezesAgain}</Notice>{/if}
  {#if submissions_affected > 0}<Notice tone="warn">{t.affected(submissions_affected)}</Notice>{/if}
  {#if ranks.length > 0}<div class="bounded"><Card flush><RankChanges {ranks} /></Card></div>{/if}
{/if}
