<!-- The public board as an ordinary page, for spectators. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import Countdown from '$lib/clock/Countdown.svelte';
  import { Button, Logo, Page, Select, ThemeButton } from '$lib/components';
  import LocaleSelect from '$lib/layout/LocaleSelect.svelte';
  import Main from '$lib/layout/Main.svelte';
  import Boards from '$lib/ranking/Boards.svelte';
  import { go, link } from '$lib/router.svelte';
  import { strings } from '$lib/text';

  let { contest, contests }: { contest: Api['ContestView']; contests: Api['ContestView'][] } =
    $props();
</script>

<Main>
  <Page title={contest.settings.name} hint={strings.board.title}>
    {#snippet before()}<Logo size={44} />{/snippet}
    {#snippet actions()}
      <Countdown schedule={contest.schedule} />
      {#if contests.length > 1}
        <Select
          label={strings.contest}
          bare
          options={contests.map((it) => [it.id, it.settings.name])}
          bind:value={() => contest.id, (id) => go(link('board', id))}
        />
      {/if}
      <LocaleSelect />
      <ThemeButton />
      <Button href={link()}>{session.user ? strings.goHome : strings.signIn.title}</Button>
    {/snippet}
    <Boards {contest} marked={session.user?.team?.id} />
  </Page>
</Main>
