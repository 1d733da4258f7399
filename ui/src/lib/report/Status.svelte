<!-- A submission's stage or verdict, and whether it counts. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { Badge, VerdictBadge } from '../components';
  import { Ban, Clock, EyeOff, LoaderCircle, Pencil } from '../icons';
  import { strings } from '../text';
  import AppealBadge from './AppealBadge.svelte';
  import Points from './Points.svelte';

  let { submission, isScored }: { submission: Api['SubmissionView']; isScored: boolean } = $props();

  const { stage, verdict, points, standing } = $derived(submission);
  const icons = {
    queued: Clock,
    compiling: LoaderCircle,
    running: LoaderCircle,
    judged: EyeOff,
    cancelled: Ban,
  };
  const isWorking = $derived(stage === 'compiling' || stage === 'running');
</script>

<span class="status">
  {#if stage === 'judged' && verdict}
    <VerdictBadge {verdict} />
    {#if isScored && points}<Points {points} />{/if}
  {:else}
    <Badge tone={isWorking ? 'info' : 'neutral'} icon={icons[stage]} spins={isWorking}>
      {strings.progress[stage]}
    </Badge>
  {/if}
  {#if submission.has_token}<Badge tone="accent">{strings.report.token}</Badge>{/if}
  {#if submission.is_chosen}<Badge tone="accent">{strings.report.chosen}</Badge>{/if}
  {#if standing !== 'official'}<Badge>{strings.standings[standing]}</Badge>{/if}
  {#if submission.marks > 0}<Badge icon={Pencil}>{strings.marks.badge}</Badge>{/if}
  {#if submission.appeal}<AppealBadge state={submission.appeal} />{/if}
</span>

<style>
  .status {
    display: inline-flex;
    flex-wrap: var(--status-wrap, nowrap);
    align-items: center;
    gap: var(--space-1) var(--space-2);
    vertical-align: middle;
  }
</style>
