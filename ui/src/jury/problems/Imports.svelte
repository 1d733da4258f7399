<!-- The uploads and imports, with their progress and results. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card, Progress } from '$lib/components';
  import { formatBytes, formatMillis } from '$lib/format';
  import { CircleCheck, X } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest, isWorking, juryLink } from '../jury-contest.svelte';
  import TaskProgress from '../components/TaskProgress.svelte';
  import Warnings from '../components/Warnings.svelte';
  import { common } from '../text';
  import { uploads } from './importing.svelte';
  import { t } from './text';

  /** With `unfinishedOnly`, imports that succeeded without warnings are left out. */
  let { unfinishedOnly }: { unfinishedOnly?: boolean } = $props();

  const contest = getJuryContest();
  /** The import's warnings that no edit has settled since. */
  const warningsOf = ({ problem, warnings }: Api['ImportSummary']) =>
    warnings.filter((it) => contest.problem(problem)?.jury?.warnings.includes(it));
  const tasks = $derived(
    (contest.tasks.value ?? []).filter((task) => {
      const { kind, result } = task;
      const isClean = result?.kind === 'import' && warningsOf(result.summary).length === 0;
      return kind === 'import' && task.contest === contest.id && !(unfinishedOnly && isClean);
    }),
  );
  const isSuperseded = (task: Api['TaskView'], { problem }: Api['ImportSummary']) =>
    tasks.some(
      ({ number, result }) =>
        number > task.number && result?.kind === 'import' && result.summary.problem === problem,
    );
  const ended = $derived(tasks.filter((it) => !isWorking(it)));
</script>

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
        {@const summary = task.result?.kind === 'import' ? task.result.summary : undefined}
        <li class="stack tight">
          <div class="row">
            {#if summary}
              <span class="row tone-good"><CircleCheck size={16} class="inked" /></span>
              {#if contest.problem(summary.problem)}
                <a class="linked" href={juryLink('problems', summary.problem)}>{summary.name}</a>
              {:else}<strong class="typed">{summary.name}</strong>{/if}
              {#if summary.is_update}<Badge tone="info">{t.updated}</Badge>{/if}
              <span class="muted small grow">
                {t.found(summary.format, summary.tests, summary.samples, summary.solutions)} · {formatMillis(
                  summary.time_limit_ms,
                )} · {formatBytes(summary.memory_limit_bytes)}
              </span>
            {:else}
              <strong class="typed grow">{task.subject}</strong>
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
          {#if summary?.kept_edits.length}<p class="muted small typed">
              {t.kept(summary.kept_edits)}
            </p>{/if}
          {#if summary && !isSuperseded(task, summary)}<Warnings
              warnings={warningsOf(summary)}
            />{/if}
        </li>
      {/each}
      {#each uploads as upload (upload)}
        <li class="row">
          <div class="stack tight grow">
            <p>
              <strong class="typed">{upload.name}</strong>
              <span class="muted small">{t.uploading}</span>
            </p>
            <Progress label={upload.name} done={upload.sent} total={upload.total} />
          </div>
          <Button
            small
            label={common.on(strings.cancel, upload.name)}
            onclick={() => upload.stop.abort()}
          >
            {strings.cancel}
          </Button>
        </li>
      {/each}
    </ul>
  </Card>
{/if}
