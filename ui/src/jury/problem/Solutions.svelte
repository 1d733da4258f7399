<!-- The tab for the jury's solutions and their verification. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Checkbox, confirmThen, Empty, Notice } from '$lib/components';
  import { formatScore } from '$lib/format';
  import { FileCode, Play, Plus } from '$lib/icons';
  import { getJuryContest, isWorking } from '../jury-contest.svelte';
  import TaskProgress from '../components/TaskProgress.svelte';
  import { common } from '../text';
  import type { Editing } from './editing';
  import EditSolution from './EditSolution.svelte';
  import Matrix from './Matrix.svelte';
  import RunTimes from './RunTimes.svelte';
  import { t as all } from './text';
  import { lastVerification } from './verification';

  let { problem, view, save, draftName }: Editing = $props();

  const t = all.solutions;
  const contest = getJuryContest();
  const { solutions } = $derived(view.content);
  const task = $derived(contest.latestTask('verification', problem.id));
  const last = $derived(lastVerification(contest, problem));
  const number = $derived(last?.task);
  const done = new Resource(() =>
    number
      ? unwrap(api.GET('/api/v1/tasks/{number}', { params: { path: { number } } }))
      : undefined,
  );
  const verified = $derived(
    done.value?.result?.kind === 'verification' ? done.value.result.solutions : [],
  );

  let runs_all_tests = $state(true);
  let edited: { solution?: Api['JurySolution'] } | undefined = $state.raw();

  const verify = () =>
    unwrap(
      api.POST('/api/v1/contests/{contest}/problems/{problem}/verification', {
        ...contest.problemRequestOptions(problem.id),
        body: { runs_all_tests },
      }),
    );

  function remove(name: string, base = view) {
    const others = solutions.filter((it) => it.name !== name);
    confirmThen(
      { title: t.removeTitle(name), body: t.removeBody, action: common.remove, danger: true },
      () => save(base, { kind: 'solutions', solutions: others }),
    );
  }
</script>

<div class="row">
  {#if solutions.length > 0}
    <Button kind="primary" icon={Play} disabled={isWorking(task)} onclick={verify}>
      {t.verify}
    </Button>
    <div class="grow"><Checkbox label={t.everyTest} bind:checked={runs_all_tests} /></div>
  {/if}
  <Button icon={Plus} onclick={() => (edited = {})}>{t.add}</Button>
</div>
{#if task}<TaskProgress {task} />{/if}
{#if last}<Notice tone={last.tone}>{last.sentence}</Notice>{/if}

{#if solutions.length > 0}
  <Card
    title={t.matrix}
    hint={problem.points == null || problem.is_pass_fail
      ? undefined
      : `${t.outOf(formatScore(problem.max_score))} ${all.scaled(formatScore(problem.points))}`}
    flush
  >
    <Matrix
      {solutions}
      {verified}
      isCurrent={last?.isCurrent ?? false}
      onedit={(solution) => (edited = { solution })}
      onremove={remove}
    />
  </Card>
  {#if last?.isCurrent && verified.some((it) => it.report) && !problem.output_files}
    <Card title={t.times}><RunTimes {verified} limit={problem.time_limit_ms} /></Card>
  {/if}
{:else}
  <Card><Empty icon={FileCode} title={t.none} hint={t.noneHint} /></Card>
{/if}

{#if edited}
  <EditSolution
    {problem}
    {view}
    {save}
    {draftName}
    solution={edited.solution}
    onclose={() => (edited = undefined)}
  />
{/if}
