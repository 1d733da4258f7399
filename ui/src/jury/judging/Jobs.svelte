<!-- The jobs that are waiting or running. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { serverClock } from '$lib/clock/server.svelte';
  import { Badge, Button, Card, Empty, ProblemTag, Table, toast } from '$lib/components';
  import { formatSpan } from '$lib/format';
  import { ArrowUpToLine, CircleCheck, X } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { rule } from '../submissions/ruling';
  import { t as submissions } from '../submissions/text';
  import { common } from '../text';
  import { queueName, stepName } from './status.svelte';
  import { t } from './text';

  let { jobs }: { jobs: Api['JobProgress'][] } = $props();

  const contest = getJuryContest();
  const tones = {
    queued: 'neutral',
    paused: 'warn',
    held: 'bad',
    in_progress: 'info',
    remote: 'info',
  } as const;

  async function cancel({ submission, number, rejudge }: Api['JobProgress']) {
    await rule(submission, { action: 'cancel' });
    toast(t.cancelled(number), {
      tone: 'warn',
      detail: rejudge ? t.cancelledIn(rejudge) : t.cancelledHint,
      href: rejudge ? juryLink('rejudges', rejudge) : juryLink('submissions', submission),
    });
  }
</script>

<Card title={t.jobs} flush>
  <Table
    label={t.jobs}
    items={jobs}
    key={(it) => it.submission}
    long
    steady
    columns={[
      [submissions.number, 'shrink'],
      strings.team,
      t.queue,
      common.status,
      [t.waited, 'number'],
      [common.actions, 'quiet shrink'],
    ]}
  >
    {#snippet row(job)}
      {@const name = submissions.one(job.number)}
      {@const [step] = job.steps}
      <td>
        <a href={juryLink('submissions', job.submission)} aria-label={name}>#{job.number}</a>
      </td>
      <td class="team">
        <ProblemTag
          problem={(job.contest === contest.id && contest.problem(job.problem)) || {
            label: job.problem,
          }}
        />
        {contest.teamName(job.team)}
      </td>
      <td class="muted">{queueName(job.queue)}</td>
      <td>
        <Badge tone={tones[job.state]} title={t.tests(job.tests_done, job.tests)}>
          {step ? stepName(step) : t.states[job.state]}{step?.kind === 'test'
            ? ` / ${job.tests}`
            : ''}
        </Badge>
        {#if job.state === 'remote' && step}<span class="muted small">
            {t.states.remote}
          </span>{/if}
        {#if job.failed_tries > 0}<Badge tone="warn">{t.tries(job.failed_tries)}</Badge>{/if}
      </td>
      <td class="number muted">{formatSpan(Math.max(0, serverClock.now - job.queued))}</td>
      <td>
        <Button
          kind="quiet"
          small
          icon={ArrowUpToLine}
          label={common.on(submissions.front, name)}
          onclick={() => rule(job.submission, { action: 'move_to_front' })}
        />
        <Button
          kind="quiet"
          small
          icon={X}
          label={common.on(submissions.cancel, name)}
          onclick={() => cancel(job)}
        />
      </td>
    {/snippet}
  </Table>
  {#if jobs.length === 0}<Empty icon={CircleCheck} title={t.idle} hint={t.idleHint} />{/if}
</Card>

<style>
  .team {
    --widest: 12rem;
  }
</style>
