<!-- The console's navigation. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import { session } from '$lib/api/session.svelte';
  import { attention } from '$lib/attention.svelte';
  import { Button, Logo } from '$lib/components';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { showsEverything, type Feature } from '../kinds';
  import { isInUse as hasSittings } from '../sittings/actions';
  import { common } from '../text';
  import type { Section } from './sections';

  let { sections, current }: { sections: Section[]; current: Section | undefined } = $props();

  const contest = getJuryContest();
  const event = $derived(contest.host.value?.name ?? session.view?.event);
  const waiting: Partial<Record<Section['id'], number>> = $derived({
    clarifications: contest.openQuestions.length,
    appeals: contest.appeals.value?.filter((it) => !it.answer).length,
    rejudges: contest.rejudges.value?.filter((it) => it.state === 'open').length,
  });

  const machines = new Resource(
    () =>
      session.isJudge && !contest.shows('moreMachines')
        ? unwrap(api.GET('/api/v1/machines'))
        : undefined,
    ['host'],
  );
  const collection = new Resource(
    () =>
      session.isJudge && !contest.shows('collecting')
        ? unwrap(api.GET('/api/v1/contests/{contest}/collection', contest.requestOptions))
        : undefined,
    ['submissions'],
  );
  const inUse: Partial<Record<Feature, boolean>> = $derived({
    balloons: !contest.isScored,
    printing: contest.view.settings.allows_printing,
    moreMachines: machines.value?.is_enabled,
    appeals: contest.view.settings.after_end.takes_appeals || !!contest.appeals.value?.length,
    rankings: !!contest.rankings.value?.length,
    collecting: Boolean(collection.value?.report),
    sittings: hasSittings(contest),
    shadow: contest.view.is_shadow,
  });
  const listed = $derived(
    sections.filter(
      ({ id, feature }) =>
        !feature ||
        !session.isJudge ||
        contest.shows(feature, id === current?.id || inUse[feature]),
    ),
  );

  $effect(() => {
    attention.count = contest.openQuestions.length;
    return () => (attention.count = 0);
  });
</script>

<nav class="screen-only" aria-label={strings.sections}>
  <div class="brand">
    <Logo />
    <strong>{event === contest.view.settings.name ? strings.product : event}</strong>
  </div>
  {#each listed as section, index (section.id)}
    {@const count = waiting[section.id]}
    {#if index > 0 && section.group !== listed[index - 1]?.group}<p>
        {common.groups[section.group]}
      </p>{/if}
    <a href={juryLink(section.id)} aria-current={section === current ? 'page' : undefined}>
      <section.icon size={16} />
      <span class="grow">{common.sections[section.id]}</span>
      {#if count}<span class="count" aria-hidden="true">{count}</span><span class="sr-only">
          {common.waiting(count)}
        </span>{/if}
    </a>
  {/each}
  {#if session.isJudge && contest.view.settings.kind}
    <div class="more">
      <Button kind="quiet" small onclick={() => (showsEverything.value = !showsEverything.value)}>
        {showsEverything.value ? common.showLess : common.showEverything}
      </Button>
    </div>
  {/if}
</nav>

<style>
  nav {
    display: flex;
    gap: 1px;
    padding: var(--space-2);
    overflow: auto;
    border-bottom: 1px solid var(--line);
    background: var(--surface);
  }

  a {
    position: relative;
    display: flex;
    flex: none;
    align-items: center;
    gap: 0.6rem;
    padding: var(--space-2) 0.6rem;
    border-radius: var(--radius);
    color: var(--muted);
    font-weight: 520;
    text-decoration: none;
    white-space: nowrap;
    outline-offset: -2px;

    &:hover {
      background: var(--sunken);
      color: var(--text);
    }

    &[aria-current] {
      background: var(--accent-soft);
      color: var(--accent);
    }
  }

  .more {
    display: flex;
    flex: none;
    align-items: center;
  }

  .brand,
  p {
    display: none;
  }

  @media (min-width: 60rem) {
    nav {
      position: sticky;
      top: 0;
      flex: none;
      flex-direction: column;
      width: 13.25rem;
      height: 100vh;
      padding-top: 0;
      border-right: 1px solid var(--line);
      border-bottom: 0;
    }

    a {
      padding-block: 0.3rem;
    }

    .more {
      margin-top: auto;
    }

    .brand {
      display: flex;
      flex: none;
      align-items: center;
      gap: var(--space-2);
      height: var(--bar-height);
      margin-bottom: var(--space-1);
      padding-left: var(--space-1);
    }

    strong {
      max-height: 2.4em;
      overflow: hidden;
      line-height: 1.2;
      overflow-wrap: anywhere;
    }

    p {
      display: block;
      padding: var(--space-3) 0.6rem var(--space-1);
      color: var(--muted);
      font-size: 0.6875rem;
      font-weight: 600;
      letter-spacing: 0.05em;
      text-transform: uppercase;
    }
  }
</style>
