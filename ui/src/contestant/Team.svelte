<!-- All of a team's contests. One is shown, and news and waiting submissions count in each. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { SvelteMap } from 'svelte/reactivity';
  import type { Contests } from '$lib/api/contest.svelte';
  import { attention } from '$lib/attention.svelte';
  import { link, route } from '$lib/router.svelte';
  import Followed from './Followed.svelte';
  import type { TeamContest } from './team-contest.svelte';

  let { contests }: { contests: Contests } = $props();

  const followed = new SvelteMap<string, TeamContest>();
  const outgoing = $derived([...followed.values()].flatMap((it) => it.outbox.all));

  // A link may name its contest.
  $effect.pre(() => {
    const id = route.parameters.get('contest');
    if (!id) return;
    untrack(() => {
      contests.choose(id);
      location.replace(link(...route.segments));
    });
  });

  $effect(() => {
    const refused = outgoing.filter((it) => it.refusal && it.isDelayed).length;
    attention.count = [...followed.values()].reduce((sum, it) => sum + it.news.count, refused);
    return () => (attention.count = 0);
  });
</script>

<!-- A closed page sends nothing. -->
<svelte:window
  onbeforeunload={(event) => outgoing.some((it) => !it.refusal) && event.preventDefault()}
/>

{#each contests.own as view (view.id)}<Followed {contests} {view} {followed} />{/each}
