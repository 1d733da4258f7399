<!-- Shows the console for the current contest, or offers to create the first contest. -->
<script lang="ts">
  import { Contests } from '$lib/api/contest.svelte';
  import { session } from '$lib/api/session.svelte';
  import { Button, Loaded } from '$lib/components';
  import CenteredPage from '$lib/layout/CenteredPage.svelte';
  import NewContest from '../settings/NewContest.svelte';
  import { common } from '../text';
  import Shell from './Shell.svelte';

  const contests = new Contests();
  let isAdding = $state(false);
</script>

<Loaded resource={contests}>
  {#if contests.current}
    {#key contests.current.id}
      <Shell {contests} view={contests.current} onadd={() => (isAdding = true)} />
    {/key}
  {:else}
    <CenteredPage hint={common.noContest}>
      {#if session.isAdmin}<Button kind="primary" onclick={() => (isAdding = true)}>
          {common.newContest}
        </Button>{/if}
    </CenteredPage>
  {/if}
</Loaded>
{#if isAdding}<NewContest {contests} onclose={() => (isAdding = false)} />{/if}
