<!-- What the organizer has to do before the start. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Dialog } from '$lib/components';
  import { formatMoment, formatSpan } from '$lib/format';
  import { Play } from '$lib/icons';
  import { getJuryContest, isWorking, juryLink } from '../jury-contest.svelte';
  import ChecklistItem from '../components/ChecklistItem.svelte';
  import TaskProgress from '../components/TaskProgress.svelte';
  import ImportForm from '../problems/ImportForm.svelte';
  import Imports from '../problems/Imports.svelte';
  import SharePoints from '../problems/SharePoints.svelte';
  import AddTeams from '../teams/AddTeams.svelte';
  import { issued } from '../teams/issued.svelte';
  import ClockChange, { moveClock } from './ClockChange.svelte';
  import { t as all } from './text';

  let { overview }: { overview: Api['Overview'] } = $props();

  const t = all.checklist;
  const contest = getJuryContest();
  const { settings, schedule } = $derived(contest.view);
  const hasProblems = $derived(overview.problems > 0);
  const hasTeams = $derived(overview.teams > 0 || settings.is_open);
  const teamsHint = $derived(
    overview.teams > 0
      ? t.teamsDone(overview.teams, overview.teams_signed_in)
      : settings.is_open
        ? t.teamsOpen
        : t.teamsHint,
  );
  const warnings = $derived([
    ...(hasProblems ? [] : [t.noProblems]),
    ...(hasTeams ? [] : [t.noTeams]),
    ...(overview.paused_problems.length > 0 ? [all.paused(overview.paused_problems)] : []),
    ...(overview.problems_with_unused_files.length > 0
      ? [all.unusedFiles(overview.problems_with_unused_files)]
      : []),
  ]);
  const doctor = $derived(contest.latestTask('doctor'));
  const health = $derived(
    doctor?.result?.kind === 'doctor' ? doctor.result.report.status : undefined,
  );

  let open: 'problems' | 'teams' | 'start' | 'plan' | undefined = $state();
  const onclose = () => (open = undefined);
</script>

<Card title={t.title} flush>
  <ol class="plain divided">
    <ChecklistItem
      number={1}
      title={t.problems}
      hint={hasProblems ? t.problemsDone(overview.problems) : t.problemsHint}
      isDone={hasProblems}
    >
      {#snippet actions()}<Button
          kind={hasProblems ? 'plain' : 'primary'}
          onclick={() => (open = 'problems')}
        >
          {t.problems}
        </Button>{/snippet}
      <SharePoints />
      <Imports unfinishedOnly />
    </ChecklistItem>
    <ChecklistItem
      number={2}
      title={t.teams}
      hint={overview.teams_elsewhere > 0
        ? `${teamsHint} ${t.teamsElsewhere(overview.teams_elsewhere)}`
        : teamsHint}
      isDone={hasTeams}
    >
      {#snippet actions()}
        {#if issued.slips(contest.ownLogins).length > 0}<Button href={juryLink('teams', 'slips')}>
            {t.slips}
          </Button>{/if}
        {#if session.isAdmin}<Button
            kind={hasProblems && !hasTeams ? 'primary' : 'plain'}
            onclick={() => (open = 'teams')}
          >
            {t.teams}
          </Button>{/if}
      {/snippet}
    </ChecklistItem>
    <ChecklistItem
      number={3}
      title={t.rules}
      hint={t.rulesHint(
        settings.rules.kind,
        formatSpan(schedule.duration),
        contest.view.freeze > 0 && formatSpan(contest.view.freeze),
      )}
    >
      {#snippet actions()}{#if session.isAdmin}<Button href={juryLink('settings')}>
            {t.rulesAction}
          </Button>{/if}{/snippet}
    </ChecklistItem>
    <ChecklistItem
      number={4}
      title={t.machine}
      hint={health ? t.machineResults[health] : t.machineHint}
      isDone={health && health !== 'failure'}
    >
      {#snippet actions()}
        {#if health}
          <Button href={juryLink('doctor')}>{t.details}</Button>
        {:else if !isWorking(doctor)}
          <Button onclick={() => unwrap(api.POST('/api/v1/doctor'))}>{t.machineAction}</Button>
        {/if}
      {/snippet}
      {#if doctor}<TaskProgress task={doctor} />{/if}
    </ChecklistItem>
    <ChecklistItem
      number={5}
      title={t.start}
      hint={schedule.start == null ? t.startHint : t.planned(formatMoment(schedule.start))}
    >
      {#snippet actions()}
        {#if session.isAdmin}
          {#if schedule.start == null}
            <Button onclick={() => (open = 'plan')}>{all.clock.changes.plan.button}</Button>
          {:else}
            <Button onclick={() => moveClock(contest, { action: 'plan', start: null })}>
              {all.clock.unplan}
            </Button>
          {/if}
          <Button
            kind={hasProblems && hasTeams ? 'primary' : 'plain'}
            icon={Play}
            onclick={() => (open = 'start')}
          >
            {all.clock.changes.start.button}
          </Button>
        {/if}
      {/snippet}
    </ChecklistItem>
  </ol>
</Card>

{#if open === 'problems'}
  <Dialog title={t.problems} {onclose}><ImportForm onstart={onclose} /></Dialog>
{:else if open === 'teams'}
  <AddTeams {onclose} />
{:else if open}
  <ClockChange kind={open} {warnings} {onclose} />
{/if}
