<!-- Shows the hall screen that the address names. -->
<script lang="ts">
  import { Contests, defaultContest } from '$lib/api/contest.svelte';
  import { session } from '$lib/api/session.svelte';
  import { Button, Card, Empty, Loaded } from '$lib/components';
  import CenteredPage from '$lib/layout/CenteredPage.svelte';
  import SignInForm from '$lib/layout/SignInForm.svelte';
  import { EyeOff } from '$lib/icons';
  import { link, route } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import Awaiting from './Awaiting.svelte';
  import Projector from './Projector.svelte';
  import PublicBoard from './PublicBoard.svelte';
  import Resolver from './resolver/Resolver.svelte';
  import { t } from './resolver/text';

  const contests = new Contests();
  const [screen, id] = $derived(route.segments);
  const shown = $derived(
    contests.value?.filter(
      (it) => it.shows_board || (it.awaits_starts && it.settings.board === 'public'),
    ) ?? [],
  );
  const contest = $derived(id ? shown.find((it) => it.id === id) : defaultContest(shown));
</script>

<Loaded resource={contests}>
  {#key contest?.id}
    {#if screen === 'resolver' && !session.isJudge}
      <CenteredPage hint={t.signInHint}><Card><SignInForm /></Card></CenteredPage>
    {:else if !contest}
      <main>
        <Empty icon={EyeOff} title={strings.board.hidden}>
          <Button href={link()}>{strings.goHome}</Button>
        </Empty>
      </main>
    {:else if contest.awaits_starts}
      <Awaiting {contest} />
    {:else if screen === 'resolver'}
      <Resolver {contest} />
    {:else if screen === 'projector'}
      <Projector {contest} />
    {:else}
      <PublicBoard {contest} contests={shown} />
    {/if}
  {/key}
</Loaded>
