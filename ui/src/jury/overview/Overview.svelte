<!-- The console's first page: the checklist before the start, and the contest's state after it. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { live } from '$lib/api/live.svelte';
  import { Button, Card, Facts, Loaded, Notice, Page } from '$lib/components';
  import { Flag } from '$lib/icons';
  import { followResults } from '$lib/results.svelte';
  import SharedDisk from '../event/SharedDisk.svelte';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import Summary from '../sittings/Summary.svelte';
  import { followSubmissions } from '../submissions/list.svelte';
  import SubmissionTable from '../submissions/SubmissionTable.svelte';
  import Unsettled from '../submissions/Unsettled.svelte';
  import { common } from '../text';
  import Address from './Address.svelte';
  import Checklist from './Checklist.svelte';
  import Clock from './Clock.svelte';
  import HeldFreeze from './HeldFreeze.svelte';
  import NextContest from './NextContest.svelte';
  import { t } from './text';

  const contest = getJuryContest();
  const overview = followResults(contest.id, () =>
    unwrap(api.GET('/api/v1/contests/{contest}/overview', contest.requestOptions)),
  );
  live.on('changed', ({ topic }) => topic === 'sessions' && overview.invalidate());
  live.on('clarification', overview.invalidate);
  const latest = followSubmissions(contest, () => ({ limit: 10 }));
</script>

<Page title={common.sections.overview}>
  <Loaded resource={overview}>
    {#snippet children(overview)}
      <NextContest />
      <Unsettled
        undecided={overview.undecided_submissions}
        late={contest.view.finalized ? 0 : overview.late_submissions}
      />
      {#if contest.view.phase === 'waiting'}
        <div class="sided"><Checklist {overview} /><Address /></div>
      {:else}
        {#if contest.view.last_phase === 'ended' && !contest.view.finalized}
          <Notice tone="accent" icon={Flag}>
            {contest.view.is_frozen ? t.endedFrozen : t.ended}
            {#snippet actions()}<Button small kind="primary" href={juryLink('results')}>
                {t.toResults}
              </Button>{/snippet}
          </Notice>
        {/if}
        <Summary />
        <HeldFreeze />
        {#if overview.paused_problems.length > 0}
          <Notice tone="warn">{t.paused(overview.paused_problems)}</Notice>
        {/if}
        <Facts
          large
          facts={[
            [t.facts.submissions, overview.submissions],
            [t.facts.queue, overview.waiting_submissions],
            [
              t.facts.undecided,
              overview.undecided_submissions > 0 && overview.undecided_submissions,
            ],
            [t.facts.questions, overview.open_questions],
            [t.facts.signedIn, `${overview.teams_signed_in} / ${overview.teams}`],
          ]}
        />
        <div class="sided">
          <div class="stack">
            <Clock />
            <Card title={t.latest} flush>
              {#snippet actions()}<Button small href={juryLink('submissions')}>
                  {t.all}
                </Button>{/snippet}
              {#if latest.value}<SubmissionTable
                  submissions={latest.value.submissions}
                  brief
                />{/if}
            </Card>
          </div>
          <Address />
        </div>
      {/if}
      <SharedDisk />
    {/snippet}
  </Loaded>
</Page>
