<!-- The progress of a task, or why it did not finish. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Notice, Progress } from '$lib/components';
  import { strings } from '$lib/text';
  import { getJuryContest, isWorking } from '../jury-contest.svelte';
  import { common } from '../text';

  let { task }: { task: Api['TaskView'] } = $props();

  const contest = getJuryContest();
  const doing = $derived(
    task.state === 'waiting' ? common.task.waiting : task.progress.doing || common.task.working,
  );
</script>

{#if isWorking(task)}
  <div class="row">
    <div class="stack tight grow">
      <span class="muted small">{doing}</span>
      <Progress label={task.subject} done={task.progress.done} total={task.progress.total} />
    </div>
    <Button
      small
      label={common.on(strings.cancel, task.subject)}
      onclick={() => contest.dismissTask(task.number)}
    >
      {strings.cancel}
    </Button>
  </div>
{:else if task.state === 'failed'}
  <Notice tone="bad"><p class="typed">{task.error}</p></Notice>
{:else if task.state === 'cancelled'}
  <p class="muted">{common.task.cancelled}</p>
{/if}
