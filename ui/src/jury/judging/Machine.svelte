<!-- One judging machine: what each slot is doing, what has failed, and the jury's actions on it. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Notice, toast } from '$lib/components';
  import { formatBytes, formatMoment, formatNumber } from '$lib/format';
  import { Pause } from '$lib/icons';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import { stepName } from './status.svelte';
  import { t } from './text';

  interface Props {
    machine: Api['MachineStatus'];
    /** The speed of the fastest machine. */
    fastest: number;
    jobs: Api['JobProgress'][];
    onrejudge: () => void;
  }

  let { machine, fastest, jobs, onrejudge }: Props = $props();

  const contest = getJuryContest();
  const { info, slots, is_drained, failures } = $derived(machine);
  const params = $derived({ path: { machine: info.name } });
  const drainAction = $derived(is_drained ? t.undrain : t.drain);

  const drain = () =>
    unwrap(
      api.PUT('/api/v1/grader/machines/{machine}', { params, body: { is_drained: !is_drained } }),
    );

  async function prove() {
    const { faults } = await unwrap(
      api.POST('/api/v1/grader/machines/{machine}/proof', { params }),
    );
    const failed = Object.keys(faults).filter((id) => faults[id]);
    const names = failed.map((id) => contest.languageName(id));
    if (failed.length > 0) toast(t.unproven(info.name, names), { tone: 'bad' });
    else toast(t.proven(info.name));
  }

  function workOf({ submission, step }: Api['SlotWork']): string {
    if (!submission) return t.trial;
    const number = jobs.find((it) => it.submission === submission)?.number;
    return [number && `#${number}`, step && stepName(step)].filter(Boolean).join(' · ');
  }
</script>

<div class="row">
  <strong class="typed">{info.name}</strong>
  {#if machine.is_local}<Badge>{t.local}</Badge>{/if}
  {#if is_drained}<Badge tone="warn" icon={Pause}>{t.drained}</Badge>{/if}
  <span class="muted small grow">
    {t.hardware(info.cores, formatBytes(info.memory_bytes))}{info.speed
      ? ` · ${t.speed(formatNumber(info.speed / fastest))}`
      : ''}
  </span>
  {#if slots.length > 0}
    <div class="row">
      <Button small label={common.on(t.prove, info.name)} onclick={prove}>{t.prove}</Button>
      <Button small label={common.on(t.rejudge, info.name)} onclick={onrejudge}>{t.rejudge}</Button>
      <Button small label={common.on(drainAction, info.name)} onclick={drain}>{drainAction}</Button>
    </div>
  {/if}
</div>
<p class="muted small">
  {#each Object.entries(info.languages) as [id, version], place (id)}{place > 0 ? ', ' : ''}<span
      title={version}
    >
      {contest.languageName(id)}
    </span>{/each}
</p>
{#each Object.entries(machine.set_aside) as [id, reason] (id)}
  <Notice tone="bad" title={t.setAside(contest.languageName(id))}>
    <p class="typed small">{t.because(reason.replace(/\n.*/s, ''))}</p>
    <p class="small">{t.setAsideHint}</p>
  </Notice>
{/each}
<ul class="plain slots">
  {#each slots as work, number (number)}
    <li class="small figures tone-{work ? 'info' : 'neutral'}">
      <b>{t.slot(number + 1)}</b>
      {work ? workOf(work) : is_drained ? t.unused : t.free}
    </li>
  {/each}
</ul>
{#if failures.length > 0}
  <details>
    <summary>{t.failedSteps(machine.failed_steps)}</summary>
    <ul class="plain stack tight small">
      {#each failures as { at, submission, cause }, index (index)}
        <li>
          <b class="figures">{formatMoment(at)} · {submission ? `#${submission}` : t.trial}</b>
          <span class="typed mono">{cause}</span>
        </li>
      {/each}
    </ul>
  </details>
{/if}

<style>
  .slots {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(12rem, 1fr));
    gap: var(--space-2);

    li {
      padding: var(--space-2) var(--space-3);
      border-radius: var(--radius);
      background: var(--wash);
      color: var(--ink);
    }
  }

  b {
    margin-right: var(--space-1);
  }
</style>
