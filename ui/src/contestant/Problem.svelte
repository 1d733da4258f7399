<!-- One problem: its statement, the editor and the team's submissions. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Loaded, Notice, Page, ProblemTag } from '$lib/components';
  import { ArrowDown, Check, Megaphone } from '$lib/icons';
  import { link } from '$lib/router.svelte';
  import Statement from '$lib/statement/Statement.svelte';
  import { strings } from '$lib/text';
  import Message from './news/Message.svelte';
  import { whenRead } from './news/presence.svelte';
  import Score from './Score.svelte';
  import { getTeamContest } from './team-contest.svelte';
  import Solve from './solve/Solve.svelte';
  import SubmissionTable from './submissions/SubmissionTable.svelte';
  import { t } from './text';

  let { problem }: { problem: Api['ProblemView'] } = $props();

  const contest = getTeamContest();
  const id = $derived(problem.id);
  const material = new Resource(() => contest.material(id), ['problems']);
  material.value = untrack(() => contest.lastMaterial(id));
  const submissions = $derived(contest.submissionsTo(id));
  let work: HTMLElement | undefined = $state();

  whenRead(
    () => !!contest.submissions.value,
    () => contest.news.readOutcomes((it) => it.problem === id),
  );
</script>

<Page title={problem.name}>
  {#snippet before()}<ProblemTag {problem} large />{/snippet}
  {#snippet actions()}
    <span class="jump">
      <Button icon={ArrowDown} label={t.solve.jump} onclick={() => work?.scrollIntoView()} />
    </span>
    <nav class="row wide-only" aria-label={t.problems.title}>
      {#each contest.problems.value ?? [] as other (other.id)}
        {@const isSolved = contest.standingAt(other.id)?.status === 'solved'}
        <a
          class={['button small', { solved: isSolved }]}
          href={link('problems', other.id)}
          title={other.name}
          aria-current={other.id === id ? 'page' : undefined}
        >
          {other.label}{#if isSolved}<Check size={13} strokeWidth={3} /><span class="sr-only">
              {strings.board.accepted}
            </span>{/if}
        </a>
      {/each}
    </nav>
  {/snippet}

  <h1 class="paper-only">{problem.label} · {problem.name}</h1>
  <div class="halves">
    <div class="stack">
      {#each contest.news.fromJury.filter((it) => it.problem === id && !it.to_team) as message (message.number)}
        <Notice tone="accent" icon={Megaphone} title={t.clarifications.announcement}>
          <Message {message} />
        </Notice>
      {/each}
      <Card>
        <Loaded resource={material}>
          {#snippet children(material)}<Statement
              contest={contest.id}
              {problem}
              {material}
              isScored={contest.isScored}
            />{/snippet}
        </Loaded>
      </Card>
    </div>
    <div class="stack work screen-only" bind:this={work}>
      <Solve {problem} material={material.value} />
      {#if submissions.length > 0}
        {#if contest.isScored}<Score problem={id} />{/if}
        <Card title={t.solve.history} flush><SubmissionTable {submissions} /></Card>
      {/if}
    </div>
  </div>
</Page>

<style>
  .halves {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-items: start;
    gap: var(--space-4);
  }

  .work {
    --editor-height: clamp(11rem, 100vh - 33rem, 36rem);
  }

  nav {
    gap: var(--space-1);
  }

  nav a {
    gap: 0.15em;
    min-width: 1.875rem;
    border-color: var(--line);
  }

  .solved {
    color: var(--good);
  }

  a[aria-current] {
    border-color: var(--accent);
    background: var(--accent-soft);
  }

  @media print {
    .halves {
      display: block;
    }
  }

  @media screen and (min-width: 60rem) {
    .halves {
      grid-template-columns: minmax(0, 1.15fr) minmax(0, 1fr);
    }

    .work {
      position: sticky;
      top: calc(var(--bar-height) + var(--space-4));
    }

    .jump {
      display: none;
    }
  }
</style>
