<!-- The grader's page: queues, machines and jobs. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Button, Card, Facts, Loaded, Notice, Page, Table } from '$lib/components';
  import { Pause, Play } from '$lib/icons';
  import { followResults } from '$lib/results.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import Unsettled from '../submissions/Unsettled.svelte';
  import { common } from '../text';
  import History from './History.svelte';
  import Jobs from './Jobs.svelte';
  import Machines from './Machines.svelte';
  import { followGrader, queueName } from './status.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const overview = followResults(contest.id, () =>
    unwrap(api.GET('/api/v1/contests/{contest}/overview', contest.requestOptions)),
  );
  const grader = followGrader();
  const isPaused = $derived(grader.value?.is_paused ?? false);
</script>

<Page title={common.sections.judging}>
  {#snippet actions()}
    <Button
      kind={isPaused ? 'primary' : 'plain'}
      icon={isPaused ? Play : Pause}
      onclick={() => unwrap(api.PUT('/api/v1/grader', { body: { is_paused: !isPaused } }))}
    >
      {isPaused ? t.resume : t.pause}
    </Button>
  {/snippet}
  <Loaded resource={grader}>
    {#snippet children(status)}
      {#if isPaused}<Notice tone="warn" icon={Pause}>{t.paused}</Notice>{/if}
      <Facts
        large
        facts={[
          [t.waiting, status.queues.reduce((sum, it) => sum + it.waiting, 0)],
          [t.running, status.queues.reduce((sum, it) => sum + it.running, 0)],
          [t.undecided, overview.value?.undecided_submissions ?? '…'],
          [t.freeSlots, `${status.available_slots} / ${status.slots}`],
          [t.machines, status.machines.length],
        ]}
      />
      <div class="sided">
        <div class="stack">
          <Machines {status} />
          <Jobs jobs={status.jobs} />
          <!-- Below the queue, so that cancelling a job does not push the queue's rows down. -->
          <Unsettled undecided={overview.value?.undecided_submissions} />
        </div>
        <Card title={t.queues} hint={t.queuesHint} flush>
          <Table
            label={t.queues}
            items={status.queues}
            columns={[t.queue, [t.waiting, 'number'], [t.running, 'number']]}
          >
            {#snippet row({ queue, waiting, running })}
              <th scope="row">{queueName(queue)}</th>
              <td class={['number', { muted: !waiting }]}>{waiting}</td>
              <td class={['number', { muted: !running }]}>{running}</td>
            {/snippet}
          </Table>
        </Card>
      </div>
      <History />
    {/snippet}
  </Loaded>
</Page>
