<!-- The judging machines. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Card } from '$lib/components';
  import { juryLink } from '../jury-contest.svelte';
  import NewRejudge from '../rejudges/NewRejudge.svelte';
  import Machine from './Machine.svelte';
  import { t } from './text';

  let { status }: { status: Api['GraderStatus'] } = $props();

  const fastest = $derived(Math.max(...status.machines.map((it) => it.info.speed ?? 0)));
  let rejudged: string | undefined = $state();
</script>

<Card title={t.machines} flush>
  {#snippet actions()}<Button small href={juryLink('machines')}>{t.addMachines}</Button>{/snippet}
  <ul class="plain divided">
    {#each status.machines as machine (machine.info.name)}
      <li class="stack tight">
        <Machine
          {machine}
          {fastest}
          jobs={status.jobs}
          onrejudge={() => (rejudged = machine.info.name)}
        />
      </li>
    {/each}
  </ul>
</Card>

{#if rejudged !== undefined}
  <NewRejudge selection={{ runners: [rejudged] }} onclose={() => (rejudged = undefined)} />
{/if}
