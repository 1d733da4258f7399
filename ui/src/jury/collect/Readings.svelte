<!-- The folders that are being uploaded or read, that wait to be confirmed, or that were refused. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import { Button, Card } from '$lib/components';
  import { X } from '$lib/icons';
  import { strings } from '$lib/text';
  import TaskProgress from '../components/TaskProgress.svelte';
  import { getJuryContest, isWorking } from '../jury-contest.svelte';
  import { reviews, uploads } from '../problems/importing.svelte';
  import Uploads from '../problems/Uploads.svelte';
  import { common } from '../text';
  import { t } from './text';

  const contest = getJuryContest();
  const latest = $derived(
    contest.tasks.value
      ?.filter((it) => it.kind === 'collection' && it.contest === contest.id)
      .at(-1),
  );
  const task = $derived(latest?.result?.kind === 'collection' ? undefined : latest);
</script>

{#if task || uploads.length > 0}
  <Card flush>
    <ul class="plain divided">
      {#if task}
        <li class="stack tight">
          <div class="row">
            <strong class="typed grow">{task.subject}</strong>
            {#if task.result && session.isAdmin}
              <span class="muted small">{t.waits}</span>
              <Button small kind="primary" onclick={() => reviews.wanted.push(task.number)}>
                {t.look}
              </Button>
            {/if}
            {#if !isWorking(task)}<Button
                kind="quiet"
                small
                icon={X}
                label={common.on(strings.dismiss, task.subject)}
                onclick={() => contest.dismissTask(task.number)}
              />{/if}
          </div>
          <TaskProgress {task} />
        </li>
      {/if}
      <Uploads />
    </ul>
  </Card>
{/if}
