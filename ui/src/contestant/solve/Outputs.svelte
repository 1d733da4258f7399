<!-- The output files that a team sends to a mixed problem, beside its program or without one. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Checkbox, FileButton } from '$lib/components';
  import { getTeamContest } from '../team-contest.svelte';
  import { t } from '../text';
  import ChosenFiles from './ChosenFiles.svelte';
  import type { Solution } from './solution.svelte';

  interface Props {
    problem: Api['ProblemView'];
    solution: Solution;
    isSending: boolean;
    onpick: (files: File[]) => unknown;
  }

  let { problem, solution, isSending, onpick }: Props = $props();

  const contest = getTeamContest();
  const id = $props.id();
  const lists = $derived([
    [t.outputs.required, problem.required_outputs],
    [t.outputs.optional, problem.optional_outputs],
  ] as const);
</script>

<section class="stack tight" aria-labelledby={id}>
  <div class="row spread">
    <h3 {id}>{t.outputs.title}</h3>
    <FileButton label={t.outputs.choose} small multiple {onpick} />
  </div>
  <p class="muted small">
    {t.outputs.hint}
    {contest.isScored ? t.outputs.kept : t.outputs.notKept}
  </p>
  {#each lists.filter(([, names]) => names.length > 0) as [label, names] (label)}
    <p class="small">{label} <span class="mono typed">{names.join(', ')}</span></p>
  {/each}
  {#if solution.outputs.length > 0}
    <ChosenFiles
      files={solution.outputs}
      removeLabel={t.outputs.remove}
      {isSending}
      onremove={() => solution.attached.change({ outputs: [] })}
    />
    {#if solution.sources.length === 0 && solution.hasCode}
      <Checkbox
        label={t.outputs.withCode}
        bind:checked={
          () => solution.attached.value.sendsCode,
          (sendsCode) => solution.attached.change({ sendsCode })
        }
      />
    {/if}
  {/if}
</section>
