<script lang="ts">
  import { Contests, likeliest } from '$lib/api/contest.svelte';
  import { Button, Empty, Loaded } from '$lib/components';
  import { EyeOff } from '$lib/icons';
  import { link, route } from '$lib/router.svelte';
  import { words } from '$lib/text';
  import Projector from './Projector.svelte';
  import PublicBoard from './PublicBoard.svelte';

  const contests = new Contests();
  const [screen, id] = $derived(route.parts);
  const shown = $derived(contests.value?.filter((it) => it.shows_board) ?? []);
  const contest = $derived(id ? shown.find((it) => it.id === id) : likeliest(shown));
</script>

<Loaded resource={contests}>
  {#key contest?.id}
    {#if !contest}
      <main>
        <Empty icon={EyeOff} title={words.board.hidden}>
          <Button href={link()}>{words.goHome}</Button>
        </Empty>
      </main>
    {:else if screen === 'projector'}
      <Projector {contest} />
    {:else}
      <PublicBoard {contest} contests={shown} />
    {/if}
  {/key}
</Loaded>
