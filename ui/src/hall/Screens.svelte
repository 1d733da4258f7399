<script lang="ts">
  import { Contests, likeliest } from '$lib/api/contest.svelte';
  import { session } from '$lib/api/session.svelte';
  import { Button, Card, Empty, Loaded } from '$lib/components';
  import Doorway from '$lib/frame/Doorway.svelte';
  import SignInForm from '$lib/frame/SignInForm.svelte';
  import { EyeOff } from '$lib/icons';
  import { link, route } from '$lib/router.svelte';
  import { words } from '$lib/text';
  import Projector from './Projector.svelte';
  import PublicBoard from './PublicBoard.svelte';
  import Resolver from './resolver/Resolver.svelte';
  import { t } from './resolver/text';

  const contests = new Contests();
  const [screen, id] = $derived(route.parts);
  const shown = $derived(contests.value?.filter((it) => it.shows_board) ?? []);
  const contest = $derived(id ? shown.find((it) => it.id === id) : likeliest(shown));
</script>

<Loaded resource={contests}>
  {#key contest?.id}
    {#if screen === 'resolver' && !session.isJudge}
      <Doorway hint={t.door}><Card><SignInForm /></Card></Doorway>
    {:else if !contest}
      <main>
        <Empty icon={EyeOff} title={words.board.hidden}>
          <Button href={link()}>{words.goHome}</Button>
        </Empty>
      </main>
    {:else if screen === 'resolver'}
      <Resolver {contest} />
    {:else if screen === 'projector'}
      <Projector {contest} />
    {:else}
      <PublicBoard {contest} contests={shown} />
    {/if}
  {/key}
</Loaded>
