<!-- The top bar: sections, countdown and the team's menu. -->
<script lang="ts">
  import type { Contests } from '$lib/api/contest.svelte';
  import { session } from '$lib/api/session.svelte';
  import Countdown from '$lib/clock/Countdown.svelte';
  import { ownClock } from '$lib/clock/schedule';
  import { Button, confirmThen, Dialog, Logo, Select, ThemeButton } from '$lib/components';
  import { CircleUser, LogOut } from '$lib/icons';
  import { go, link } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { locale, LOCALES, type Locale } from '$lib/text/locale.svelte';
  import JoinButtons from './JoinButtons.svelte';
  import { getTeamContest, type TeamContest } from './team-contest.svelte';
  import { t } from './text';

  interface Props {
    contests: Contests;
    followed: TeamContest[];
    section: string;
  }

  let { contests, followed, section }: Props = $props();

  const contest = getTeamContest();
  const { settings, shows_board } = $derived(contest.view);
  const team = $derived(session.user?.team?.name ?? '');
  const sections = $derived(
    Object.entries({
      problems: t.problems.title,
      submissions: t.submissions.title,
      scoreboard: shows_board && strings.board.title,
      clarifications: t.clarifications.title,
      printing: settings.allows_printing && t.printing.title,
      help: t.help.title,
    }).filter(([, title]) => title),
  );
  const unread: Record<string, number | undefined> = $derived({
    submissions: contest.news.outcomes.length,
    clarifications: contest.news.messages.length,
  });
  const withNews = $derived(followed.filter((it) => !it.isShown && it.news.count > 0));
  let isMenuOpen = $state(false);

  /** A problem or a submission belongs to one contest, so its page is left. */
  function switchTo(id: string) {
    contests.choose(id);
    go(link(section));
  }

  function signOut() {
    const isWaiting = followed.some((it) => it.outbox.all.some(({ refusal }) => !refusal));
    if (!isWaiting) return session.signOut();
    const { leave: title, leaveHint: body } = t.outbox;
    confirmThen({ title, body, action: strings.signIn.signOut, danger: true }, session.signOut);
  }
</script>

{#snippet badge(count = 0)}
  {#if count > 0}
    <span class="count" aria-hidden="true">{count}</span>
    <span class="sr-only">{t.layout.unread(count)}</span>
  {/if}
{/snippet}

<header class="screen-only">
  <div class="brand"><Logo /><strong title={settings.name}>{settings.name}</strong></div>
  <nav aria-label={strings.sections}>
    {#each sections as [id, title] (id)}
      <a href={link(id)} aria-current={id === section ? 'page' : undefined}>
        {title}
        {@render badge(unread[id])}
      </a>
    {/each}
  </nav>
  <Countdown {...ownClock(contest.view)} />
  <div class="row tools">
    <span class="wide-only"><ThemeButton /></span>
    <Button
      kind="quiet"
      icon={CircleUser}
      label="{t.layout.account}: {team}"
      onclick={() => (isMenuOpen = true)}
    >
      <span class="team">{team}</span>
    </Button>
    {@render badge(withNews.reduce((sum, it) => sum + it.news.count, 0))}
  </div>
</header>

{#if isMenuOpen}
  <Dialog title={team} onclose={() => (isMenuOpen = false)}>
    {#if contests.own.length > 1}
      <Select
        label={strings.contest}
        options={contests.own.map((it) => [it.id, it.settings.name])}
        bind:value={() => contest.id, switchTo}
      />
    {/if}
    {#each withNews as other (other.id)}
      <a href={other.link(other.news.messages.length > 0 ? 'clarifications' : 'submissions')}>
        {other.view.settings.name}: {t.layout.unread(other.news.count)}
      </a>
    {/each}
    <JoinButtons {contests} />
    <Select
      label={strings.siteLanguage}
      options={Object.entries(LOCALES) as [Locale, string][]}
      bind:value={locale.current}
    />
    <div class="row spread">
      <Button icon={LogOut} onclick={signOut}>{strings.signIn.signOut}</Button>
      <ThemeButton />
    </div>
  </Dialog>
{/if}

<style>
  header {
    position: sticky;
    z-index: 10;
    top: 0;
    display: flex;
    align-items: center;
    column-gap: var(--space-3);
    height: var(--bar-height);
    padding: 0 var(--space-2) 0 var(--gutter);
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }

  .brand {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    min-width: 28px;
    max-width: 20rem;
  }

  strong,
  .team {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .team {
    max-width: 11vw;
  }

  /* It takes no room, so that the links do not move when it appears. */
  .count {
    position: absolute;
    top: 0.1rem;
    right: -0.2rem;
    line-height: 1.35;
  }

  .tools {
    position: relative;
    flex: none;
    gap: 0;
  }

  nav {
    display: flex;
    flex: 1 0 auto;
    align-self: stretch;
  }

  nav a {
    position: relative;
    display: flex;
    align-items: center;
    gap: 0.4em;
    padding: 0 0.7em;
    color: var(--muted);
    font-weight: 550;
    text-decoration: none;
    white-space: nowrap;
    outline-offset: -2px;

    &:hover {
      color: var(--text);
    }

    &[aria-current] {
      box-shadow: inset 0 -2px var(--accent);
      color: var(--accent);
    }
  }

  @media (max-width: 60rem) {
    header {
      position: static;
      flex-wrap: wrap;
      height: auto;
      padding-top: var(--space-2);
    }

    .brand {
      flex: 1 1 0;
      max-width: none;
    }

    .team {
      display: none;
    }

    nav {
      flex: 1 0 100%;
      order: 1;
      flex-wrap: wrap;
      margin-left: -0.5em;
      font-size: var(--text-sm);
    }

    nav a {
      padding: 0.6rem 0.5em;
    }
  }
</style>
