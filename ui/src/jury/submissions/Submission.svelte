<!-- One submission, with its report, source and judgements. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { live } from '$lib/api/live.svelte';
  import { Resource } from '$lib/api/resource.svelte';
  import { Button, Card, Facts, Loaded, Notice, Page } from '$lib/components';
  import { formatBytes, formatMillis, formatMoment, formatSpan, KIB } from '$lib/format';
  import Sources from '$lib/report/Sources.svelte';
  import Status from '$lib/report/Status.svelte';
  import { strings } from '$lib/text';
  import AppealList from '../assessment/AppealList.svelte';
  import Marks from '../assessment/Marks.svelte';
  import NewMark from '../assessment/NewMark.svelte';
  import { t as assessment } from '../assessment/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import Claim from '../components/Claim.svelte';
  import { common } from '../text';
  import History from './History.svelte';
  import { numberOf } from './list.svelte';
  import Report from './Report.svelte';
  import { baseOf, rule } from './ruling';
  import Rulings from './Rulings.svelte';
  import { t } from './text';

  let { id }: { id: string } = $props();

  const contest = getJuryContest();
  const detail = new Resource(
    () =>
      unwrap(api.GET('/api/v1/submissions/{submission}', { params: { path: { submission: id } } })),
    ['submissions', 'rejudges', 'teams', 'host'],
  );
  contest.turnTo(() => detail.value?.submission.contest);
  live.on('submission', ({ submission }) => submission.id === id && detail.invalidate());

  let marking: { file: number; line: number | null } | undefined = $state.raw();
  const pick = {
    label: assessment.marks.onLine,
    run: (file: number, line: number) => (marking = { file, line }),
  };
  let chosen: number | undefined = $state();
  const current = $derived(detail.value?.submission.jury?.judgement?.number);
  /** A verdict that was set by hand has no report, so that of the program's last run is shown. */
  const shown = $derived(chosen ?? detail.value?.last_run ?? undefined);
  const earlier = new Resource(() => {
    const number = shown;
    if (number === undefined || number === current) return undefined;
    return unwrap(api.GET('/api/v1/judgements/{number}', { params: { path: { number } } })).then(
      (report) => ({ number, report }),
    );
  });
  const report = $derived.by(() => {
    if (shown !== current)
      return earlier.value?.number === shown ? earlier.value?.report : undefined;
    const { report, group_points = [] } = detail.value ?? {};
    return report && { ...report, group_points };
  });
</script>

<Loaded resource={detail}>
  {#snippet children(all)}
    {@const { submission } = all}
    {@const { judgement, ignored, is_outdated, handler, rejudge } = submission.jury ?? {}}
    {@const problem = contest.problem(submission.problem)}
    {@const title = t.one(numberOf(submission))}
    {@const hasRun = judgement && !judgement.overridden && judgement.verdict !== 'CE'}
    <Page {title} back={{ href: juryLink('submissions'), label: common.sections.submissions }}>
      {#snippet actions()}<Rulings {submission} />{/snippet}
      <Card>
        <div class="row">
          <p class="verdict grow" aria-live="polite">
            <Status {submission} isScored={contest.isScored} />
          </p>
          <a
            href="{juryLink('submissions')}?{new URLSearchParams({
              problem: submission.problem,
              team: submission.team,
            })}"
          >
            {t.sameProblem}
          </a>
          {#if rejudge}<a href={juryLink('rejudges', rejudge)}>{t.inRejudge(rejudge)}</a>{/if}
          <Claim
            {handler}
            subject={title}
            onclaim={(is_claimed) => rule(id, { action: 'claim', is_claimed }, baseOf(submission))}
          />
        </div>
        <Facts
          facts={[
            [strings.team, submission.team_name],
            [strings.problem, problem ? `${problem.label} · ${problem.name}` : submission.problem],
            [strings.language, contest.languageName(submission.language)],
            [t.contestTime, formatSpan(submission.contest_time)],
            [t.arrived, formatMoment(submission.at)],
            [t.slowest, hasRun && formatMillis(judgement.time_ms)],
            [strings.report.memory, hasRun && formatBytes(judgement.memory_kib * KIB)],
            [t.machine, judgement?.runners.join(', ')],
          ]}
        />
        {#if all.job?.state === 'paused'}<Notice tone="warn">{t.paused}</Notice>{/if}
        {#if all.job?.state === 'held'}<Notice tone="warn">{t.held}</Notice>{/if}
        {#if contest.view.finalized}<Notice>{t.final}</Notice>{/if}
        {#if ignored}<Notice tone="warn">{t.ignoredFor(ignored)}</Notice>{/if}
        {#if judgement?.overridden}<Notice>
            {t.overriddenFor(judgement.overridden)}
          </Notice>{:else if is_outdated}<Notice>{t.outdated}</Notice>{/if}
      </Card>
      {#if chosen !== undefined && chosen !== all.last_run}
        <Notice tone="warn">
          {t.earlier(chosen)}
          {#snippet actions()}<Button small onclick={() => (chosen = undefined)}>
              {t.showStanding}
            </Button>{/snippet}
        </Notice>
      {/if}
      {#if all.appeals.length > 0}
        <Card title={strings.appeals.title} flush><AppealList appeals={all.appeals} /></Card>
      {/if}
      <div class="columns halves">
        {#if report && shown !== undefined}<div class="stack">
            {#key shown}<Report {report} judgement={shown} problem={problem?.id} />{/key}
          </div>{/if}
        <div class="stack">
          {#if contest.isScored || all.marks.length > 0}
            <Marks detail={all} onadd={() => (marking = { file: 0, line: null })} />
          {/if}
          <Sources
            detail={all}
            mode={contest.syntaxMode(submission.language)}
            pick={contest.view.finalized ? undefined : pick}
          />
        </div>
      </div>
      {#if all.judgements.length > 1}<History
          judgements={all.judgements}
          {current}
          onshow={(number) => (chosen = number)}
        />{/if}
    </Page>
    {#if marking}<NewMark detail={all} at={marking} onclose={() => (marking = undefined)} />{/if}
  {/snippet}
</Loaded>

<style>
  .verdict {
    --badge-size: var(--text-lg);

    font-size: var(--text-lg);
  }

  .halves {
    --column: 30rem;
  }
</style>
