<script lang="ts">
  import Connected from '$lib/api/Connected.svelte';
  import { session } from '$lib/api/session.svelte';
  import { Button, Card } from '$lib/components';
  import Doorway from '$lib/frame/Doorway.svelte';
  import SignInForm from '$lib/frame/SignInForm.svelte';
  import { link } from '$lib/router.svelte';
  import { words } from '$lib/text';
  import Event from './frame/Event.svelte';
  import { common } from './text';
</script>

<Connected>
  {#if !session.user}
    <Doorway hint={common.door}><Card><SignInForm /></Card></Doorway>
  {:else if session.user.team}
    <Doorway hint={common.teamAtDoor(session.user.team.name)}>
      <Button kind="primary" href={link()}>{common.toSite}</Button>
      <Button onclick={session.signOut}>{words.signIn.signOut}</Button>
    </Doorway>
  {:else}
    <Event />
  {/if}
</Connected>
