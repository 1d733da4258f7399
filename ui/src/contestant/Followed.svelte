<!-- Follows one of the team's contests, and shows it if it is the current one. -->
<script lang="ts">
  import type { SvelteMap } from 'svelte/reactivity';
  import type { Contests } from '$lib/api/contest.svelte';
  import type { Api } from '$lib/api/types';
  import Contest from './Contest.svelte';
  import { announceNews } from './news/announce.svelte';
  import { setTeamContest, TeamContest } from './team-contest.svelte';

  interface Props {
    contests: Contests;
    view: Api['ContestView'];
    /** All of the team's contests, by id. This component adds its own. */
    followed: SvelteMap<string, TeamContest>;
  }

  let { contests, view, followed }: Props = $props();

  const isShown = $derived(contests.current?.id === view.id);
  const contest = setTeamContest(
    new TeamContest(
      () => view,
      () => isShown,
    ),
  );
  announceNews(contest);

  $effect(() => {
    followed.set(contest.id, contest);
    return () => followed.delete(contest.id);
  });
</script>

{#if isShown}<Contest {contests} followed={[...followed.values()]} />{/if}
