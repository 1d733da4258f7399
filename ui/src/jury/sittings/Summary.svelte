<!-- On the overview: how many teams wait for their own time, sit, and have finished. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Notice } from '$lib/components';
  import { Hourglass } from '$lib/icons';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const teams = $derived(contest.sittings.value?.teams ?? []);
  const count = (...phases: Api['Phase'][]) =>
    teams.filter((it) => phases.includes(it.phase)).length;
</script>

{#if contest.view.awaits_starts && teams.length > 0}
  <Notice icon={Hourglass}>
    {t.summary(count('waiting'), count('running', 'paused'), count('ended'))}
    {#if count('ended') === teams.length}{t.allDone}{/if}
    {#snippet actions()}<Button small href={juryLink('sittings')}>{t.toSittings}</Button>{/snippet}
  </Notice>
{/if}
