<!-- The uploads and imports, with their progress and results. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card } from '$lib/components';
  import { CircleCheck, X } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest, isWorking, juryLink } from '../jury-contest.svelte';
  import TaskProgress from '../components/TaskProgress.svelte';
  import Warnings from '../components/Warnings.svelte';
  import { common } from '../text';
  import { describe, reviews, uploads } from './importing.svelte';
  import { t } from './text';
  import Uploads from './Uploads.svelte';

  /** With `unfinishedOnly`, imports that succeeded with nothing to tell are left out. */
  let { unfinishedOnly }: { unfinishedOnly?: boolean } = $props();

  const contest = getJuryContest();
  /** The import's warnings that no edit has settled since. */
  const warningsOf = ({ problem, warnings }: Api['ImportSummary']) =>
    warnings.filter((it) => contest.problem(problem)?.jury?.warnings.includes(it));
  function summariesOf({ result }: Api['TaskView']): Api['ImportSummary'][] {
    if (result?.kind === 'import') return [result.summary];
    return result?.kind === 'imports' ? result.plan.problems.map((it) => it.summary) : [];
  }
  /** What an import of several problems has left out. */
  const omissionsOf = ({ result }: Api['TaskView']) =>
    result?.kind === 'imports'
      ? [...result.plan.failures.map((it) => it.message), ...result.plan.warnings]
      : [];
  const isClean = (task: Api['TaskView']) =>
    task.state === 'done' &&
    task.result?.kind !== 'import_review' &&
    summariesOf(task).every((it) => !it.shared_points) &&
    [...omissionsOf(task), ...summariesOf(task).flatMap(warningsOf)].length === 0;
  const tasks = $derived(
    (contest.tasks.value ?? []).filter(
      (it) => it.kind === 'import' && it.contest === contest.id && !(unfinishedOnly && isClean(it)),
    ),
  );
  const isSuperseded = (task: Api['TaskView'], { problem }: Api['ImportSummary']) =>
    tasks.some(
      (it) => it.number > task.number && summariesOf(it).some((other) => other.problem === problem),
    );
  const ended = $derived(
    tasks.filter((it) => !isWorking(it) && it.result?.kind !== 'import_review'),
  );
</script>

{#snippet heading(summary: Api['ImportSummary'])}
  <span class="row tone-good"><CircleCheck size={16} class="inked" /></span>
  {#if contest.problem(summary.problem)}
    <a class="linked" href={juryLink('problems', summary.problem)}>{summary.name}</a>
  {:else}<strong class="typed">{summary.name}</strong>{/if}
  {#if summary.is_update}<Badge tone="info">{t.updated}</Badge>{/if}
  <span class="muted small grow">{describe(summary)}</span>
{/snippet}

{#if tasks.length + uploads.length > 0}
  <Card title={t.imports} flush>
    {#snippet actions()}
      {#if ended.length > 1}<Button
          small
          kind="quiet"
          onclick={() => Promise.all(ended.map((it) => contest.dismissTask(it.number)))}
        >
          {t.clear}
        </Button>{/if}
    {/snippet}
    <ul class="plain divided">
      {#each tasks as task (task.number)}
        {@const lone = task.result?.kind === 'import' ? task.result.summary : undefined}
        <li class="stack tight">
          <div class="row">
            {#if lone}
              {@render heading(lone)}
            {:else}
              <strong class="typed grow">{task.subject}</strong>
            {/if}
            {#if task.result?.kind === 'import_review'}
              <span class="muted small">{t.review.waits}</span>
              {#if session.isAdmin || !task.result.is_admins}<Button
                  small
                  kind="primary"
                  onclick={() => reviews.wanted.push(task.number)}
                >
                  {t.review.open}
                </Button>{/if}
            {/if}
            {#if !isWorking(task)}
              <Button
                kind="quiet"
                small
                icon={X}
                label={common.on(strings.dismiss, task.subject)}
                onclick={() => contest.dismissTask(task.number)}
              />
            {/if}
          </div>
          <TaskProgress {task} />
          <Warnings warnings={omissionsOf(task)} />
          {#each summariesOf(task) as summary (summary.problem)}
            {#if !lone}<div class="row">{@render heading(summary)}</div>{/if}
            {#if summary.shared_points}<p class="muted small typed">{summary.shared_points}</p>{/if}
            {#if summary.kept_edits.length > 0}<p class="muted small typed">
                {t.kept(summary.kept_edits)}
              </p>{/if}
            {#if !isSuperseded(task, summary)}<Warnings warnings={warningsOf(summary)} />{/if}
          {/each}
        </li>
      {/each}
      <Uploads />
    </ul>
  </Card>
{/if}
