<script lang="ts">
  import { isUnderWay, type Contests } from '$lib/api/contest.svelte';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import Scoreboard from '$lib/board/Scoreboard.svelte';
  import { Button, Loaded, NotFound, Notice, Page } from '$lib/components';
  import Main from '$lib/frame/Main.svelte';
  import SkipLink from '$lib/frame/SkipLink.svelte';
  import { Flag, Pause } from '$lib/icons';
  import { link, route } from '$lib/router.svelte';
  import { words } from '$lib/text';
  import Bar from './Bar.svelte';
  import Clarifications from './Clarifications.svelte';
  import Help from './Help.svelte';
  import Printing from './Printing.svelte';
  import Problem from './Problem.svelte';
  import Problems from './Problems.svelte';
  import { Seat, setSeat } from './seat.svelte';
  import Submission from './submissions/Submission.svelte';
  import Submissions from './submissions/Submissions.svelte';
  import { t } from './text';

  let { contests, view }: { contests: Contests; view: Api['ContestView'] } = $props();

  const seat = setSeat(new Seat(() => view));
  const [section = 'problems', item] = $derived(route.parts);
  const isWide = $derived(section === 'scoreboard' || (section === 'problems' && item));
  const other = $derived(isUnderWay(view) ? undefined : contests.own.find(isUnderWay));
</script>

<svelte:window onbeforeunload={(event) => seat.outbox.stalled.size > 0 && event.preventDefault()} />

<div class="site" style:--page-width={isWide ? '100rem' : '64rem'}>
  <SkipLink />
  <Bar {contests} {section} />
  <Main>
    {#snippet notices()}
      {#if other}
        <Notice tone="accent">
          {t.frame.otherRunning(other.settings.name)}
          {#snippet actions()}<Button
              small
              kind="primary"
              onclick={() => contests.choose(other.id)}
            >
              {t.frame.switchTo}
            </Button>{/snippet}
        </Notice>
      {:else if view.phase === 'paused'}
        <Notice tone="warn" icon={Pause}>{t.frame.paused}</Notice>
      {:else if view.phase === 'ended' && section !== 'scoreboard'}
        <Notice icon={Flag}>
          {view.settings.allows_practice ? t.frame.practice : t.frame.ended}
        </Notice>
      {/if}
    {/snippet}

    {#if section === 'problems' && item && view.phase !== 'waiting'}
      {@const problem = seat.problem(item)}
      <Loaded resource={seat.problems}>
        {#if problem}<Problem {problem} />{:else}<NotFound home={link()} />{/if}
      </Loaded>
    {:else if section === 'problems'}
      <Problems />
    {:else if section === 'submissions'}
      {#if item}<Submission id={item} />{:else}<Submissions />{/if}
    {:else if section === 'scoreboard' && view.shows_board}
      <Page title={words.board.title}>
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
