<!-- One contest as a team sees it: the top bar, notices, and the page that the address names. -->
<script lang="ts">
  import { isUnderWay, type Contests } from '$lib/api/contest.svelte';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import Scoreboard from '$lib/board/Scoreboard.svelte';
  import { Button, Loaded, NotFound, Notice, Page } from '$lib/components';
  import Main from '$lib/layout/Main.svelte';
  import SkipLink from '$lib/layout/SkipLink.svelte';
  import { Flag, Pause } from '$lib/icons';
  import { link, route } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import TopBar from './TopBar.svelte';
  import Clarifications from './Clarifications.svelte';
  import Help from './Help.svelte';
  import Printing from './Printing.svelte';
  import Problem from './Problem.svelte';
  import Problems from './Problems.svelte';
  import { TeamContest, setTeamContest } from './team-contest.svelte';
  import Submission from './submissions/Submission.svelte';
  import Submissions from './submissions/Submissions.svelte';
  import { t } from './text';

  let { contests, view }: { contests: Contests; view: Api['ContestView'] } = $props();

  const contest = setTeamContest(new TeamContest(() => view));
  const [section = 'problems', item] = $derived(route.segments);
  const isWide = $derived(section === 'scoreboard' || (section === 'problems' && item));
  const other = $derived(isUnderWay(view) ? undefined : contests.own.find(isUnderWay));
</script>

<svelte:window
  onbeforeunload={(event) => contest.outbox.stalled.size > 0 && event.preventDefault()}
/>

<div class="site" style:--page-width={isWide ? '100rem' : '64rem'}>
  <SkipLink />
  <TopBar {contests} {section} />
  <Main>
    {#snippet notices()}
      {#if other}
        <Notice tone="accent">
          {t.layout.otherRunning(other.settings.name)}
          {#snippet actions()}<Button
              small
              kind="primary"
              onclick={() => contests.choose(other.id)}
            >
              {t.layout.switchTo}
            </Button>{/snippet}
        </Notice>
      {:else if view.phase === 'paused'}
        <Notice tone="warn" icon={Pause}>{t.layout.paused}</Notice>
      {:else if view.phase === 'ended' && section !== 'scoreboard'}
        <Notice icon={Flag}>
          {view.settings.allows_practice ? t.layout.practice : t.layout.ended}
        </Notice>
      {/if}
    {/snippet}

    {#if section === 'problems' && item && view.phase !== 'waiting'}
      {@const problem = contest.problem(item)}
      <Loaded resource={contest.problems}>
        {#if problem}<Problem {problem} />{:else}<NotFound home={link()} />{/if}
      </Loaded>
    {:else if section === 'problems'}
      <Problems />
    {:else if section === 'submissions'}
      {#if item}<Submission id={item} />{:else}<Submissions />{/if}
    {:else if section === 'scoreboard' && view.shows_board}
      <Page title={strings.board.title}>
        <Scoreboard contest={view} marked={session.user?.team?.id} />
      </Page>
    {:else if section === 'clarifications'}
      <Clarifications />
    {:else if section === 'printing' && view.settings.allows_printing}
      <Printing />
    {:else if section === 'help'}
      <Help />
    {:else}
      <NotFound home={link()} />
    {/if}
  </Main>
</div>

<style>
  @media (min-width: 60.01rem) {
    .site {
      --board-top: var(--bar-height);
    }
  }
</style>
