<!-- A dialog that sets a submission's verdict and score by hand. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Dialog, NumberField, Select, TextField } from '$lib/components';
  import { formatScore } from '$lib/format';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import { isFault, rule } from './list.svelte';
  import { t } from './text';

  let { submission, onclose }: { submission: Api['SubmissionView']; onclose: () => void } =
    $props();

  const contest = getJuryContest();
  const verdicts = optionsOf(strings.verdicts).filter(([it]) => !isFault(it));
  const standing = $derived(submission.jury?.judgement?.subtasks ?? []);

  let verdict: Api['Verdict'] = $state('AC');
  let score: number | null | undefined = $state();
  let reason = $state('');
  /**
   * The points typed for each subtask, by position. An empty field leaves its subtask unchanged.
   */
  const points: (number | null | undefined)[] = $state([]);
  const subtasks = $derived(
    standing.flatMap(({ name }, at) => (points[at] == null ? [] : [{ name, score: points[at] }])),
  );
</script>

<Dialog
  title={t.overrideTitle}
  action={t.overrideAction}
  onsubmit={() => rule(submission.id, { action: 'override', verdict, score, subtasks, reason })}
  {onclose}
>
  <Select label={strings.report.verdict} options={verdicts} bind:value={verdict} />
  {#if contest.isScored}
    <NumberField
      label={strings.board.score}
      hint={t.scoreHint}
      min={0}
      fractions
      optional
      bind:value={score}
    />
    {#if standing.length > 0}
      <p class="muted small">{t.subtasksHint}</p>
      <div class="columns fields">
        {#each standing as subtask, at (subtask.name)}
          <NumberField
            label={t.subtask(subtask.name)}
            placeholder={formatScore(subtask.score)}
            min={0}
            fractions
            optional
            bind:value={points[at]}
          />
        {/each}
      </div>
    {/if}
  {/if}
  <TextField label={common.reason} hint={t.reasonHint} required bind:value={reason} />
</Dialog>
