<!-- The tab for the jury's solutions and their verification. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import {
    Button,
    Card,
    Checkbox,
    confirmThen,
    Dialog,
    Empty,
    Notice,
    Select,
  } from '$lib/components';
  import { FileCode, Play, Plus } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest, isWorking } from '../jury-contest.svelte';
  import TaskProgress from '../components/TaskProgress.svelte';
  import { common } from '../text';
  import type { Editing } from './editing';
  import FilesField from './FilesField.svelte';
  import Matrix from './Matrix.svelte';
  import { programOf } from './ProgramField.svelte';
  import RunTimes from './RunTimes.svelte';
  import { t as all } from './text';

  let { problem, view, save }: Editing = $props();

  /** The labels that ICPC packages give these verdicts. */
  const LABELS = {
    AC: 'accepted',
    WA: 'wrong_answer',
    TLE: 'time_limit_exceeded',
    RTE: 'run_time_error',
  };

  const t = all.solutions;
  const contest = getJuryContest();
  const { solutions, tests } = $derived(view.content);
  const task = $derived(contest.latestTask('verification', problem.id));
  const number = $derived(task?.state === 'done' ? task.number : undefined);
  const done = new Resource(() =>
    number
      ? unwrap(api.GET('/api/v1/tasks/{number}', { params: { path: { number } } }))
      : undefined,
  );
  const result = $derived(
    done.value?.result?.kind === 'verification' ? done.value.result : undefined,
  );
  const verified = $derived(result?.version === view.version ? result.solutions : []);

  let runs_all_tests = $state(true);
  let draft: { files: Api['NamedFile'][]; verdict: keyof typeof LABELS } | undefined = $state();

  const verify = () =>
    unwrap(
      api.POST('/api/v1/contests/{contest}/problems/{problem}/verification', {
        ...contest.problemRequestOptions(problem.id),
        body: { runs_all_tests },
      }),
    );

  function add({ files, verdict }: NonNullable<typeof draft>) {
    const [label, name] = [LABELS[verdict], `${LABELS[verdict]}/${files[0]?.name}`];
    const expectation = {
      scope: 'submission' as const,
      verdicts: [verdict],
      permitted: [],
      required: [],
      score: null,
      message: null,
    };
    const added = {
      name,
      label,
      program: programOf(files),
      expectations: [expectation],
      sets_time_limit: verdict === 'AC',
    };
    return save({
      kind: 'solutions',
      solutions: [...solutions.filter((it) => it.name !== name), added],
    });
  }

  const remove = (name: string) =>
    confirmThen(
      { title: t.removeTitle(name), body: t.removeBody, action: common.remove, danger: true },
      () => save({ kind: 'solutions', solutions: solutions.filter((it) => it.name !== name) }),
    );
</script>

<div class="row">
  {#if solutions.length > 0}
    <Button kind="primary" icon={Play} disabled={isWorking(task)} onclick={verify}>
      {t.verify}
    </Button>
    <div class="grow"><Checkbox label={t.everyTest} bind:checked={runs_all_tests} /></div>
  {/if}
  <Button icon={Plus} onclick={() => (draft = { files: [], verdict: 'AC' })}>{t.add}</Button>
</div>
{#if task}<TaskProgress {task} />{/if}
{#if result && result.version !== view.version}
  <Notice>{t.stale}</Notice>
{:else if result}
  <Notice tone={result.disagreements > 0 ? 'bad' : 'good'}>
    {result.disagreements > 0 ? t.missed(result.disagreements) : t.allAgree}
  </Notice>
{/if}

{#if solutions.length > 0}
  <Card title={t.matrix} flush><Matrix {solutions} {verified} {tests} onremove={remove} /></Card>
  {#if verified.some((it) => it.report) && !problem.output_files}
    <Card title={t.times}><RunTimes {verified} limit={problem.time_limit_ms} /></Card>
  {/if}
{:else}
  <Card><Empty icon={FileCode} title={t.none} hint={t.noneHint} /></Card>
{/if}

{#if draft}
  <Dialog
    title={t.add}
    disabled={draft.files.length === 0}
    onsubmit={() => draft && add(draft)}
    onclose={() => (draft = undefined)}
  >
    <FilesField label={all.files.program} bind:files={draft.files} />
    <Select
      label={t.label}
      options={(Object.keys(LABELS) as (keyof typeof LABELS)[]).map((it) => [
        it,
        strings.verdicts[it],
      ])}
      bind:value={draft.verdict}
    />
  </Dialog>
{/if}
