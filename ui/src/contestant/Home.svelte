<!-- Sends each visitor to the right place: the sign-in page, a contest, or the jury console. -->
<script lang="ts">
  import { Contests } from '$lib/api/contest.svelte';
  import { session } from '$lib/api/session.svelte';
  import { Button, Loaded } from '$lib/components';
  import CenteredPage from '$lib/layout/CenteredPage.svelte';
  import { link } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import SignIn from './SignIn.svelte';
  import JoinButtons from './JoinButtons.svelte';
  import Team from './Team.svelte';
  import { t } from './text';

  const contests = new Contests();

  $effect(() => {
    if (session.user && !session.user.team) location.replace(link('jury'));
  });
</script>

{#if !session.user}
  <SignIn contests={contests.value ?? []} />
{:else if session.user.team}
  <Loaded resource={contests}>
    {#if contests.current}
      <Team {contests} />
    {:else}
      <CenteredPage hint={t.signIn.noContest}>
        <JoinButtons {contests} />
        <Button kind="quiet" onclick={session.signOut}>{strings.signIn.signOut}</Button>
      </CenteredPage>
    {/if}
  </Loaded>
{/if}
