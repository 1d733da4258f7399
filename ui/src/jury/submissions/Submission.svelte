<!-- One submission, with its report, source and judgements. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { live } from '$lib/api/live.svelte';
  import { Resource } from '$lib/api/resource.svelte';
  import { Badge, Button, Card, Facts, Loaded, Notice, Page } from '$lib/components';
  import { formatBytes, formatMillis, formatMoment, formatSpan, KIB } from '$lib/format';
  import Sources from '$lib/report/Sources.svelte';
  import Status from '$lib/report/Status.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import Claim from '../components/Claim.svelte';
  import { common } from '../text';
  import History from './History.svelte';
  import { numberOf, rule } from './list.svelte';
  import Report from './Report.svelte';
  import Rulings from './Rulings.svelte';
  import { t } from './text';

  let { id }: { id: string } = $props();

  const contest = getJuryContest();
  const detail = new Resource(
    () =>
      unwrap(api.GET('/api/v1/submissions/{submission}', { params: { path: { submission: id } } })),
    ['submissions', 'rejudges'],
  );
  live.on('submission', ({ submission }) => submission.id === id && detail.invalidate());

  let chosen: number | undefined = $state();
  const current = $derived(detail.value?.submission.jury?.judgement?.number);
  /**
   * The latest judgement that ran the program. Its report is shown when the verdict was set by
   * hand, which leaves no report.
   */
  const lastRun = $derived(detail.value?.judgements.filter((it) => !it.overridden).at(-1)?.number);
  const shown = $derived(chosen ?? (detail.value?.report ? current : lastRun));
  const earlier = new Resource(() =>
    shown !== undefined && shown !== current
      ? unwrap(api.GET('/api/v1/judgements/{number}', { params: { path: { number: shown } } }))
      : undefined,
  );
</script>

<Loaded resource={detail}>
  {#snippet children(all)}
    {@const { submission } = all}
    {@const { judgement, ignored, is_outdated, handler, rejudge } = submission.jury ?? {}}
    {@const problem = contest.problem(submission.problem)}
    {@const report = shown === current ? all.report : earlier.value}
    {@const title = t.one(numberOf(submission))}
    {@const hasRun = judgement && !judgement.overridden && judgement.verdict !== 'CE'}
    <Page {title} back={{ href: juryLink('submissions'), label: common.sections.submissions }}>
      {#snippet actions()}<Rulings detail={all} />{/snippet}
      <Card>
        <div class="row">
          <p class="verdict grow" aria-live="polite">
            <Status {submission} isScored={contest.isScored} />
          </p>
          {#if rejudge}<Badge tone="info">{t.marks.rejudging}</Badge>{/if}
          <Claim
            {handler}
            subject={title}
            onclaim={(is_claimed) => rule(id, { action: 'claim', is_claimed })}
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
        {#if ignored}<Notice tone="warn">{t.ignoredFor(ignored)}</Notice>{/if}
        {#if judgement?.overridden}<Notice>
            {t.overriddenFor(judgement.overridden)}
          </Notice>{:else if is_outdated}<Notice>{t.outdated}</Notice>{/if}
      </Card>
      {#if chosen !== undefined && chosen !== current}
        <Notice tone="warn">
          {t.earlier(chosen)}
          {#snippet actions()}<Button small onclick={() => (chosen = undefined)}>
              {t.showStanding}
            </Button>{/snippet}
        </Notice>
      {/if}
      <div class="columns halves">
        {#if report && shown !== undefined}<div class="stack">
            <Report {report} judgement={shown} />
          </div>{/if}
        <div class="stack">
          <Sources detail={all} mode={contest.syntaxMode(submission.language)} />
        </div>
      </div>
      {#if all.judgements.length > 1}<History
          judgements={all.judgements}
          {current}
          onshow={(number) => (chosen = number)}
        />{/if}
    </Page>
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
