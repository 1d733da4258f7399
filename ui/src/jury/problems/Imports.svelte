<script lang="ts">
  import { Badge, Button, Card, Progress } from '$lib/components';
  import { formatBytes, formatMillis } from '$lib/format';
  import { CircleCheck, X } from '$lib/icons';
  import { words } from '$lib/text';
  import { getDesk, isWorking, juryLink } from '../desk.svelte';
  import TaskProgress from '../parts/TaskProgress.svelte';
  import Warnings from '../parts/Warnings.svelte';
  import { common } from '../text';
  import { uploads } from './importing.svelte';
  import { t } from './text';

  /** With `unfinishedOnly`, an import that went well and has nothing to say is left out. */
  let { unfinishedOnly }: { unfinishedOnly?: boolean } = $props();

  const desk = getDesk();
  const tasks = $derived(
    (desk.tasks.value ?? []).filter(({ kind, contest, result }) => {
      const isClean = result?.kind === 'import' && result.summary.warnings.length === 0;
      return kind === 'import' && contest === desk.id && !(unfinishedOnly && isClean);
    }),
  );
  const ended = $derived(tasks.filter((it) => !isWorking(it)));
</script>

{#if tasks.length + uploads.length > 0}
  <Card title={t.imports} flush>
    {#snippet actions()}
      {#if ended.length > 1}<Button
          small
          kind="quiet"
          onclick={() => Promise.all(ended.map((it) => desk.dismissTask(it.number)))}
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
              <a class="linked" href={juryLink('problems', summary.problem)}>{summary.name}</a>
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
                label={common.on(words.dismiss, task.subject)}
                onclick={() => desk.dismissTask(task.number)}
              />
            {/if}
          </div>
          <TaskProgress {task} />
          <Warnings warnings={summary?.warnings ?? []} />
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
            label={common.on(words.cancel, upload.name)}
            onclick={() => upload.stop.abort()}
          >
            {words.cancel}
          </Button>
        </li>
      {/each}
    </ul>
  </Card>
{/if}
