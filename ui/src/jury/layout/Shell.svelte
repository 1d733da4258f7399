<!-- The console's layout: sidebar, header, and the page that the address names. -->
<script lang="ts">
  import type { Contests } from '$lib/api/contest.svelte';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import Countdown from '$lib/clock/Countdown.svelte';
  import { Badge, Button, confirmOrCancel, NotFound, Select, ThemeButton } from '$lib/components';
  import { closeEvent, isDesktop } from '$lib/desktop';
  import Main from '$lib/layout/Main.svelte';
  import SkipLink from '$lib/layout/SkipLink.svelte';
  import { LogOut, Plus, Snowflake } from '$lib/icons';
  import { go, route } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { setContests } from '../contests';
  import { JuryContest, juryLink, setJuryContest } from '../jury-contest.svelte';
  import SignInAlerts from '../sittings/SignInAlerts.svelte';
  import { issued } from '../teams/issued.svelte';
  import { t as teams } from '../teams/text';
  import { common } from '../text';
  import Alarms from './Alarms.svelte';
  import DropZone from './DropZone.svelte';
  import { sectionsFor } from './sections';
  import Sidebar from './Sidebar.svelte';

  let {
    contests,
    view,
    onadd,
  }: { contests: Contests; view: Api['ContestView']; onadd: () => void } = $props();

  // svelte-ignore state_referenced_locally (the list is one object for the console's life)
  setContests(contests);
  setJuryContest(
    new JuryContest(
      () => view,
      (id) => contests.choose(id),
    ),
  );
  const sections = $derived(sectionsFor(session.user?.role ?? 'team'));
  const [, name, item] = $derived(route.segments);
  const section = $derived(name ? sections.find((it) => it.id === name) : sections[0]);

  function choose(id: string) {
    if (item && name) go(juryLink(name));
    contests.choose(id);
  }

  async function signOut() {
    const action = strings.signIn.signOut;
    if (issued.hasUnsaved)
      await confirmOrCancel({ title: `${action}?`, body: teams.unsaved, action, danger: true });
    await session.signOut();
  }
</script>

<SkipLink />
<div class="console">
  <Sidebar
    sections={sections.filter((it) => !it.under)}
    current={sections.find((it) => it.id === section?.under) ?? section}
  />
  <div class="grow">
    <header class="screen-only">
      <div class="contest">
        {#if contests.own.length > 1}
          <Select
            label={strings.contest}
            bare
            options={contests.own.map((it) => [it.id, it.settings.name])}
            bind:value={() => view.id, choose}
          />
        {:else}
          <strong>{view.settings.name}</strong>
        {/if}
        {#if session.isAdmin}<Button
            kind="quiet"
            small
            icon={Plus}
            label={common.newContest}
            onclick={onadd}
          />{/if}
      </div>
      {#if view.is_frozen}<span class="wide-only">
          <Badge tone="info" icon={Snowflake}>{common.frozen}</Badge>
        </span>{/if}
      <Countdown schedule={view.schedule} />
      <div class="tools">
        <ThemeButton />
        {#if isDesktop}
          <Button kind="quiet" icon={LogOut} onclick={closeEvent}>{common.closeEvent}</Button>
        {:else}
          <Button
            kind="quiet"
            icon={LogOut}
            label={common.on(strings.signIn.signOut, session.user?.username ?? '')}
            onclick={signOut}
          >
            <span class="wide-only">{session.user?.username}</span>
          </Button>
        {/if}
      </div>
    </header>
    <Main>
      {#snippet notices()}<Alarms /><SignInAlerts />{/snippet}
      {#if section?.item && item}
        {#key item}<section.item id={item} />{/key}
      {:else if section}
        <section.page />
      {:else}
        <NotFound home={juryLink()} />
      {/if}
    </Main>
  </div>
</div>
{#if session.isJudge}<DropZone />{/if}

<style>
  header {
    z-index: 10;
    top: 0;
    display: flex;
    align-items: center;
    gap: var(--space-3);
    height: var(--bar-height);
    padding: 0 var(--space-2) 0 var(--gutter);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }

  .contest {
    display: flex;
    flex: 1;
    align-items: center;
    gap: var(--space-2);
    min-width: 0;
  }

  strong {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .tools {
    display: flex;
  }

  @media screen and (min-width: 60rem) {
    .console {
      --board-top: var(--bar-height);

      display: flex;
    }

    header {
      position: sticky;
    }
  }
</style>
