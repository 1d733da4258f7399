<!-- The console's first page: the checklist before the start, and the contest's state after it. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { live } from '$lib/api/live.svelte';
  import { Resource } from '$lib/api/resource.svelte';
  import { Button, Card, Facts, Loaded, Notice, Page } from '$lib/components';
  import { Flag } from '$lib/icons';
  import SharedDisk from '../event/SharedDisk.svelte';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { followSubmissions } from '../submissions/list.svelte';
  import SubmissionTable from '../submissions/SubmissionTable.svelte';
  import { common } from '../text';
  import Address from './Address.svelte';
  import Checklist from './Checklist.svelte';
  import Clock from './Clock.svelte';
  import HeldFreeze from './HeldFreeze.svelte';
  import NextContest from './NextContest.svelte';
  import { t } from './text';

  /** The overview is polled, because the socket does not report sign-ins. */
  const REFRESH_MS = 5000;

  const contest = getJuryContest();
  const overview = new Resource(
    () => unwrap(api.GET('/api/v1/contests/{contest}/overview', contest.requestOptions)),
    ['contests', 'problems', 'teams', 'submissions'],
  );
  const latest = followSubmissions(contest, () => ({ limit: 10 }));
  live.on('submission', overview.invalidate);
  live.on('clarification', overview.invalidate);

  $effect(() => {
    const timer = setInterval(overview.invalidate, REFRESH_MS);
    return () => clearInterval(timer);
  });
</script>

<Page title={common.sections.overview}>
  <Loaded resource={overview}>
    {#snippet children(overview)}
      <NextContest />
      {#if overview.undecided_submissions > 0}
        <Notice tone="warn">
          {t.undecided(overview.undecided_submissions)}
          {#snippet actions()}<Button small href="{juryLink('submissions')}?needs_decision=true">
              {common.lookIntoIt}
            </Button>{/snippet}
        </Notice>
      {/if}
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
        <HeldFreeze />
        {#if overview.paused_problems.length > 0}
          <Notice tone="warn">{t.paused(overview.paused_problems)}</Notice>
        {/if}
        {#if overview.late_submissions > 0 && !contest.view.finalized}
          <Notice tone="warn">
            {t.late(overview.late_submissions)}
            {#snippet actions()}<Button small href="{juryLink('submissions')}?standing=late">
                {common.lookIntoIt}
              </Button>{/snippet}
          </Notice>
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
