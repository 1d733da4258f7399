<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import Scoreboard from '$lib/board/Scoreboard.svelte';
  import Countdown from '$lib/clock/Countdown.svelte';
  import { Button, Logo, Page, Select, ThemeButton } from '$lib/components';
  import LocaleSelect from '$lib/frame/LocaleSelect.svelte';
  import Main from '$lib/frame/Main.svelte';
  import { go, link } from '$lib/router.svelte';
  import { words } from '$lib/text';

  let { contest, contests }: { contest: Api['ContestView']; contests: Api['ContestView'][] } =
    $props();
</script>

<Main>
  <Page title={contest.settings.name} hint={words.board.title}>
    {#snippet before()}<Logo size={44} />{/snippet}
    {#snippet actions()}
      <Countdown schedule={contest.schedule} />
      {#if contests.length > 1}
        <Select
          label={words.contest}
          bare
          options={contests.map((it) => [it.id, it.settings.name])}
          bind:value={() => contest.id, (id) => go(link('board', id))}
        />
      {/if}
      <LocaleSelect />
      <ThemeButton />
      <Button href={link()}>{session.user ? words.goHome : words.signIn.title}</Button>
    {/snippet}
    <Scoreboard {contest} marked={session.user?.team?.id} />
  </Page>
</Main>
