<!-- The booklet's first page: the contest, and its problems with their limits. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { ProblemTag } from '$lib/components';
  import { formatBytes, formatMillis, formatSpan } from '$lib/format';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { t } from './text';

  let { problems }: { problems: Api['ProblemView'][] } = $props();

  const contest = getJuryContest();
  const { settings, schedule } = $derived(contest.view);
  const event = $derived(contest.host.value?.name);
</script>

<div class="title">
  {#if event !== settings.name}<p>{event}</p>{/if}
  <h2>{settings.name}</h2>
  {#if schedule.start}
    <p>{new Date(schedule.start).toLocaleDateString('en', { dateStyle: 'long' })}</p>
  {/if}
  <p>{t.summary(problems.length, formatSpan(schedule.duration))}</p>
  <p><strong>{t.keepClosed}</strong></p>
</div>
<table class="table">
  <thead>
    <tr>
      <th scope="col" colspan="2">{strings.problem}</th>
      <th scope="col" class="number">{strings.statement.timeLimit}</th>
      <th scope="col" class="number">{strings.statement.memoryLimit}</th>
    </tr>
  </thead>
  <tbody>
    {#each problems as problem (problem.id)}
      <tr>
        <td class="shrink"><ProblemTag {problem} /></td>
        <th scope="row" class="typed">{problem.name}</th>
        {#if problem.output_files}
          <td class="number" colspan="2">{strings.statement.outputOnly}</td>
        {:else}
          <td class="number">{formatMillis(problem.time_limit_ms)}</td>
          <td class="number">{formatBytes(problem.memory_limit_bytes)}</td>
        {/if}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  .title {
    padding-block: 16mm 8mm;
    font-size: var(--text-lg);
    line-height: 1.9;
    text-align: center;
    overflow-wrap: anywhere;
  }

  h2 {
    margin-bottom: var(--space-3);
    font-size: var(--text-2xl);
    line-height: 1.25;
  }

  .table tbody :is(td, th) {
    padding-block: var(--space-1);
  }
</style>
