<!-- One contest as a team sees it: the top bar, notices, and the page that the address names. -->
<script lang="ts">
  import { hasBegun, type Contests } from '$lib/api/contest.svelte';
  import { live } from '$lib/api/live.svelte';
  import { session } from '$lib/api/session.svelte';
  import { Loaded, NotFound, Notice, Page } from '$lib/components';
  import Main from '$lib/layout/Main.svelte';
  import PageError from '$lib/layout/PageError.svelte';
  import SkipLink from '$lib/layout/SkipLink.svelte';
  import { link, route } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import TopBar from './TopBar.svelte';
  import Clarifications from './Clarifications.svelte';
  import Notices from './Notices.svelte';
  import Problems from './Problems.svelte';
  import { getTeamContest, type TeamContest } from './team-contest.svelte';
  import Submissions from './submissions/Submissions.svelte';

  let { contests, followed }: { contests: Contests; followed: TeamContest[] } = $props();

  const contest = getTeamContest();
  const view = $derived(contest.view);
  const [section = 'problems', item] = $derived(route.segments);
  const isWide = $derived(section === 'scoreboard' || (section === 'problems' && item));
  const isDetail = $derived(
    (item && (section === 'submissions' || (section === 'problems' && hasBegun(view)))) ||
      (section === 'scoreboard' && view.shows_board) ||
      (section === 'printing' && view.settings.allows_printing) ||
      section === 'help',
  );

  let detailPages: Promise<typeof import('./detail-pages')> | undefined = $state.raw();

  /** A browser does not repeat an import that has failed, so none is tried during an outage. */
  function loadDetailPages() {
    if (live.status !== 'lost') detailPages ??= import('./detail-pages');
  }

  $effect(() => {
    if (isDetail) loadDetailPages();
  });
</script>

<!-- The first sign of a user loads them, so that they are there before the network drops. -->
<svelte:window onpointermove={loadDetailPages} onkeydown={loadDetailPages} />

<div class="site" style:--page-width={isWide ? '100rem' : '64rem'}>
  <SkipLink />
  <TopBar {contests} {followed} {section} />
  <Main>
    {#snippet notices()}<Notices {contests} {followed} />{/snippet}

    {#if isDetail && detailPages}
      {#await detailPages then { Boards, Help, Printing, Problem, Submission }}
        {#if section === 'scoreboard'}
          <Page title={strings.board.title}>
            <Boards contest={view} marked={session.user?.team?.id} />
          </Page>
        {:else if section === 'printing'}
          <Printing />
        {:else if section === 'help'}
          <Help />
        {:else if item && section === 'submissions'}
          <Submission id={item} />
        {:else if item}
          {@const problem = contest.problem(item)}
          <Loaded resource={contest.problems}>
            {#if problem}<Problem {problem} />{:else}<NotFound home={link()} />{/if}
          </Loaded>
        {/if}
      {:catch error}
        <PageError {error} />
      {/await}
    {:else if isDetail}
      {#if live.status === 'lost'}<Notice tone="bad">{strings.unreachable}</Notice>{/if}
    {:else if section === 'problems'}
      <Problems />
    {:else if section === 'submissions'}
      <Submissions />
    {:else if section === 'clarifications'}
      <Clarifications />
    {:else}
      <NotFound home={link()} />
    {/if}
  </Main>
</div>

<style>
  .site {
    --status-wrap: wrap;
  }

  @media (min-width: 60.01rem) {
    .site {
      --board-top: var(--bar-height);
    }
  }
</style>
