<!-- The judging machines, and what each slot is doing. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card } from '$lib/components';
  import { formatBytes, formatNumber } from '$lib/format';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { stepName } from './status.svelte';
  import { t } from './text';

  let { status }: { status: Api['GraderStatus'] } = $props();

  const contest = getJuryContest();
  const fastest = $derived(Math.max(...status.machines.map((it) => it.info.speed ?? 0)));

  function workOf({ submission, step }: Api['SlotWork']): string {
    if (!submission) return t.trial;
    const number = status.jobs.find((it) => it.submission === submission)?.number;
    return [number && `#${number}`, step && stepName(step)].filter(Boolean).join(' · ');
  }
</script>

<Card title={t.machines} flush>
  {#snippet actions()}<Button small href={juryLink('machines')}>{t.addMachines}</Button>{/snippet}
  <ul class="plain divided">
    {#each status.machines as { info, is_local, slots }, index (index)}
      <li class="stack tight">
        <div class="row">
          <strong class="typed">{info.name}</strong>
          {#if is_local}<Badge>{t.local}</Badge>{/if}
          <span class="muted small">
            {t.hardware(info.cores, formatBytes(info.memory_bytes))}{info.speed
              ? ` · ${t.speed(formatNumber(info.speed / fastest))}`
              : ''}
          </span>
        </div>
        <p class="muted small">
          {#each Object.entries(info.languages) as [id, version], place (id)}{place > 0
              ? ', '
              : ''}<span title={version}>{contest.languageName(id)}</span>{/each}
        </p>
        <ul class="plain slots">
          {#each slots as work, number (number)}
            <li class="small figures tone-{work ? 'info' : 'neutral'}">
              <b>{t.slot(number + 1)}</b>
              {work ? workOf(work) : t.free}
            </li>
          {/each}
        </ul>
      </li>
    {/each}
  </ul>
</Card>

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
