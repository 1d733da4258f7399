<!-- One of the team's submissions, with its verdict, tests and source. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { live } from '$lib/api/live.svelte';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, confirmThen, Loaded, Output, Page } from '$lib/components';
  import { formatSpan } from '$lib/format';
  import { Pencil } from '$lib/icons';
  import Groups from '$lib/report/Groups.svelte';
  import Sources from '$lib/report/Sources.svelte';
  import Status from '$lib/report/Status.svelte';
  import { go, link } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { whenRead } from '../news/presence.svelte';
  import { isOutput } from '../outputs';
  import SubmissionActions from '../rations/SubmissionActions.svelte';
  import { Solution } from '../solve/solution.svelte';
  import { getTeamContest } from '../team-contest.svelte';
  import { t } from '../text';
  import Appeals from './Appeals.svelte';
  import Marks from './Marks.svelte';
  import SecretTest from './SecretTest.svelte';
  import TestResult from './TestResult.svelte';

  let { id }: { id: string } = $props();

  const contest = getTeamContest();
  const detail = new Resource(
    () =>
      unwrap(api.GET('/api/v1/submissions/{submission}', { params: { path: { submission: id } } })),
    ['submissions', 'contests'],
  );
  live.on('submission', ({ submission }) => submission.id === id && detail.invalidate());
  whenRead(
    () => !!detail.value && !!contest.submissions.value,
    () => contest.news.readOutcomes((it) => it.id === id),
  );

  const results = $derived(detail.value?.report?.tests ?? detail.value?.submission.samples ?? []);
  const failsSample = $derived(
    results.some((it) => it.is_sample && it.verdict && it.verdict !== 'AC'),
  );
  let openTest: number | undefined = $state();
  const problemId = $derived(detail.value?.submission.problem);
  const material = new Resource(() =>
    failsSample && problemId ? contest.material(problemId) : undefined,
  );

  function edit(problem: Api['ProblemView'], text: string, language: string) {
    const solution = new Solution(contest, () => problem);
    const open = () => {
      solution.reopen(text, language);
      go(link('problems', problem.id));
    };
    if (['', text.trim()].includes(solution.typed.value.text.trim())) return open();
    confirmThen(
      {
        title: t.submissions.replace,
        body: t.submissions.replaceHint,
        action: t.submissions.replaceAction,
        danger: true,
      },
      open,
    );
  }
</script>

<Loaded resource={detail}>
  {#snippet children(shown)}
    {@const { submission, report, files } = shown}
    {@const problem = contest.problem(submission.problem)}
    {@const tests = report?.verdict === 'CE' ? [] : results}
    {@const sources = files.filter(({ name }) => problem && !isOutput(problem, name))}
    {@const isProgram = submission.language !== 'output'}
    {@const source = isProgram && sources.length === 1 ? sources[0]?.content : undefined}
    <Page
      title={t.submissions.one(
        problem?.label ?? submission.problem,
        formatSpan(submission.contest_time),
      )}
      hint={[problem?.name, contest.languageName(submission.language)].filter(Boolean).join(' · ')}
      back={{ href: link('submissions'), label: t.submissions.title }}
    >
      {#snippet actions()}
        {#if problem && source && !source.is_cut}
          <Button
            icon={Pencil}
            onclick={() => edit(problem, source.text.replace(/\r\n?/g, '\n'), submission.language)}
          >
            {t.submissions.edit}
          </Button>
        {/if}
      {/snippet}
      <Card>
        <div class="stack tight" aria-live="polite">
          <p class="verdict"><Status {submission} isScored={contest.isScored} /></p>
          {#if submission.stage === 'judged'}
            <p>
              {submission.verdict ? t.explanations[submission.verdict] : t.submissions.withheld}
            </p>
          {/if}
          {#if report?.message}<p class="typed">{report.message}</p>{/if}
          {#if submission.stage === 'cancelled'}<p>{t.submissions.cancelled}</p>{/if}
          {#if submission.standing !== 'official'}<p>
              {t.submissions.standings[submission.standing]}
            </p>{/if}
        </div>
        <SubmissionActions {submission} />
        {#if report?.compile_log}<Output
            title={strings.report.compiler}
            text={report.compile_log}
          />{/if}
      </Card>
      <Marks detail={shown} />
      {#key submission.id}<Appeals detail={shown} />{/key}
      {#if report && report.verdict !== 'CE'}<Groups
          groups={report.groups}
          points={shown.group_points}
        />{/if}
      {#if tests.length > 0}
        <Card title={strings.report.tests} flush>
          <div class="divided">
            {#each tests as test, index (index)}
              {@const sampleNumber = tests.slice(0, index + 1).filter((it) => it.is_sample).length}
              <TestResult
                {test}
                sample={test.is_sample ? material.value?.samples[sampleNumber - 1] : undefined}
                isOpen={test.is_sample && test.verdict !== 'AC'}
                title={test.is_sample
                  ? strings.statement.sample(sampleNumber)
                  : `${strings.report.test} ${test.name}`}
                onshow={contest.view.after_end.shows_tests && !test.is_sample
                  ? () => (openTest = index)
                  : undefined}
              />
              {#if openTest === index}
                <SecretTest submission={id} {index} {test} onclose={() => (openTest = undefined)} />
              {/if}
            {/each}
          </div>
        </Card>
      {/if}
      <Sources detail={shown} mode={contest.syntaxMode(submission.language)} />
    </Page>
  {/snippet}
</Loaded>

<style>
  .verdict {
    --status-wrap: wrap;
    --badge-size: var(--text-lg);

    font-size: var(--text-lg);
  }
</style>
