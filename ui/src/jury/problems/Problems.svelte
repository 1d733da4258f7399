<!-- The contest's problems, in order, with their status. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import {
    Badge,
    Button,
    Card,
    confirmOrCancel,
    Dialog,
    Empty,
    Loaded,
    Page,
    Table,
  } from '$lib/components';
  import { toneIcons } from '$lib/components/Notice.svelte';
  import { formatBytes, formatMillis } from '$lib/format';
  import { ArrowDown, ArrowUp, BookOpen, LoaderCircle, Pause, Plus, Printer } from '$lib/icons';
  import ProblemName from '$lib/report/ProblemName.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, isWorking, juryLink } from '../jury-contest.svelte';
  import { lastVerification } from '../problem/verification';
  import { common } from '../text';
  import ImportForm from './ImportForm.svelte';
  import Imports from './Imports.svelte';
  import NewProblem from './NewProblem.svelte';
  import SharePoints from './SharePoints.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const problems = $derived(contest.problems.value ?? []);
  const verifiable = $derived(problems.filter((it) => it.jury?.solutions));
  let open: 'import' | 'create' | undefined = $state();
  const onclose = () => (open = undefined);

  async function move(from: number, to: number) {
    const [moved, other, base] = [problems[from], problems[to], problems.map((it) => it.id)];
    if (!moved || !other) return;
    if (contest.view.phase !== 'waiting')
      await confirmOrCancel({ title: t.moveTitle, body: t.moveBody(moved, other), action: t.move });
    const order = [...base];
    order.splice(to, 0, ...order.splice(from, 1));
    const body = { order, base };
    await unwrap(
      api.PUT('/api/v1/contests/{contest}/problem-order', { ...contest.requestOptions, body }),
    ).finally(contest.problems.refresh);
  }

  async function verifyAll() {
    for (const { id } of verifiable) {
      await unwrap(
        api.POST('/api/v1/contests/{contest}/problems/{problem}/verification', {
          ...contest.problemRequestOptions(id),
          body: { runs_all_tests: false },
        }),
      );
    }
  }
</script>

<Page title={common.sections.problems}>
  {#snippet actions()}
    {#if verifiable.length > 0}<Button onclick={verifyAll}>{t.verifyAll}</Button>{/if}
    {#if problems.length > 0}<Button icon={Printer} href={juryLink('booklet')}>
        {common.sections.booklet}
      </Button>{/if}
    <Button onclick={() => (open = 'create')}>{t.create}</Button>
    <Button kind="primary" icon={Plus} onclick={() => (open = 'import')}>{t.add}</Button>
  {/snippet}
  <SharePoints />
  <Imports />
  <Loaded resource={contest.problems}>
    <Card flush>
      {#if problems.length > 0}
        <Table
          label={common.sections.problems}
          items={problems}
          key={(it) => it.id}
          columns={[
            strings.problem,
            t.limits,
            [t.tests, 'number'],
            [t.solutions, 'number'],
            common.status,
            session.isAdmin && [common.actions, 'quiet shrink'],
          ]}
        >
          {#snippet row(problem, index)}
            {@const { jury, id, name } = problem}
            {@const task = contest.latestTask('verification', id)}
            {@const verified = lastVerification(contest, problem)}
            <th scope="row"><a href={juryLink('problems', id)}><ProblemName {problem} /></a></th>
            <td class="muted">
              {problem.output_files
                ? strings.statement.outputOnly
                : `${formatMillis(problem.time_limit_ms)} · ${formatBytes(problem.memory_limit_bytes)}`}
            </td>
            <td class="number">{jury?.tests}</td>
            <td class="number">{jury?.solutions}</td>
            <td>
              <div class="row">
                {#if isWorking(task)}
                  <Badge tone="info" icon={LoaderCircle} spins={task?.state === 'running'}>
                    {t.verifying}
                  </Badge>
                {:else if verified}
                  <Badge tone={verified.tone} icon={toneIcons[verified.tone]}>
                    {verified.brief}
                  </Badge>
                {:else if jury?.solutions}<span class="muted">{t.unverified}</span>{/if}
                {#if jury?.settings.is_paused}<Badge tone="warn" icon={Pause}>
                    {t.paused}
                  </Badge>{/if}
                {#if jury?.has_changed_on_disk}<Badge tone="accent">{t.changedOnDisk}</Badge>{/if}
                {#if jury?.outdated_submissions}<Badge tone="info">
                    {t.outdated(jury.outdated_submissions)}
                  </Badge>{/if}
                {#if jury?.warnings.length}<Badge tone="warn">
                    {t.warnings(jury.warnings.length)}
                  </Badge>{/if}
              </div>
            </td>
            {#if session.isAdmin}
              <td class="shrink">
                <Button
                  kind="quiet"
                  small
                  icon={ArrowUp}
                  label={common.on(t.up, name)}
                  disabled={index === 0}
                  onclick={() => move(index, index - 1)}
                />
                <Button
                  kind="quiet"
                  small
                  icon={ArrowDown}
                  label={common.on(t.down, name)}
                  disabled={index === problems.length - 1}
                  onclick={() => move(index, index + 1)}
                />
              </td>
            {/if}
          {/snippet}
        </Table>
      {:else}
        <Empty icon={BookOpen} title={t.none} hint={t.noneHint} />
      {/if}
    </Card>
  </Loaded>
</Page>

{#if open === 'import'}
  <Dialog title={t.add} {onclose}><ImportForm onstart={onclose} /></Dialog>
{:else if open === 'create'}
  <NewProblem {onclose} />
{/if}
