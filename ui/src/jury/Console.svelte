<!-- The root of the jury console. It admits admins, judges and staff. -->
<script lang="ts">
  import Connected from '$lib/api/Connected.svelte';
  import { session } from '$lib/api/session.svelte';
  import { Button, Card } from '$lib/components';
  import { isDesktop, noteUnsavedPasswords } from '$lib/desktop';
  import CenteredPage from '$lib/layout/CenteredPage.svelte';
  import SignInForm from '$lib/layout/SignInForm.svelte';
  import { link } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import Event from './layout/Event.svelte';
  import { issued } from './teams/issued.svelte';
  import { common } from './text';

  // The next person at this browser must not find the passwords.
  $effect(() => {
    if (session.view && !session.isAdmin) issued.forget();
  });

  $effect(() => {
    if (isDesktop) void noteUnsavedPasswords(issued.hasUnsaved);
  });
</script>

<Connected>
  {#if !session.user}
    <CenteredPage hint={common.signInHint}><Card><SignInForm /></Card></CenteredPage>
  {:else if session.user.team}
    <CenteredPage hint={common.signedInAsTeam(session.user.team.name)}>
      <Button kind="primary" href={link()}>{common.toSite}</Button>
      <Button onclick={session.signOut}>{strings.signIn.signOut}</Button>
    </CenteredPage>
  {:else}
    <Event />
  {/if}
</Connected>
