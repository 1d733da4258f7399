<!-- Leads each visitor on: to signing in, to a contest, or to the jury's console. -->
<script lang="ts">
  import { Contests } from '$lib/api/contest.svelte';
  import { session } from '$lib/api/session.svelte';
  import { Button, Loaded } from '$lib/components';
  import Doorway from '$lib/frame/Doorway.svelte';
  import { link } from '$lib/router.svelte';
  import { words } from '$lib/text';
  import Contest from './Contest.svelte';
  import Entrance from './Entrance.svelte';
  import Joining from './Joining.svelte';
  import { t } from './text';

  const contests = new Contests();

  $effect(() => {
    if (session.user && !session.user.team) location.replace(link('jury'));
  });
</script>

{#if !session.user}
  <Entrance contests={contests.value ?? []} />
{:else if session.user.team}
  <Loaded resource={contests}>
    {#if contests.current}
      {#key contests.current.id}<Contest {contests} view={contests.current} />{/key}
    {:else}
      <Doorway hint={t.door.noContest}>
        <Joining {contests} />
        <Button kind="quiet" onclick={session.signOut}>{words.signIn.signOut}</Button>
      </Doorway>
    {/if}
  </Loaded>
{/if}
