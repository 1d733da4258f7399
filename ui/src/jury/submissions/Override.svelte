<!-- A dialog that sets a submission's verdict and score by hand. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { Api } from '$lib/api/types';
  import { NumberField, Select, TextField } from '$lib/components';
  import { Draft } from '$lib/draft.svelte';
  import { formatScore } from '$lib/format';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import { isFault } from './list.svelte';
  import RulingDialog from './RulingDialog.svelte';
  import { t } from './text';

  let { submission, onclose }: { submission: Api['SubmissionView']; onclose: () => void } =
    $props();

  interface Fields {
    verdict: Api['Verdict'];
    score?: number | null;
    /** By the subtask's name. An empty field leaves its subtask unchanged. */
    points: Record<string, number | null | undefined>;
    reason: string;
  }

  const contest = getJuryContest();
  const verdicts = optionsOf(strings.verdicts).filter(([it]) => !isFault(it));
  const standing = $derived(submission.jury?.judgement?.subtask_points ?? []);

  const draft = new Draft<Fields>(`override:${untrack(() => submission.id)}`, {
    verdict: 'AC',
    points: {},
    reason: '',
  });
  const { verdict, score, points, reason } = $derived(draft.value);
  const subtasks = $derived(
    standing.flatMap(({ name }) => {
      const score = points[name];
      return typeof score === 'number' ? [{ name, score }] : [];
    }),
  );
  const summary = $derived(
    [
      strings.verdicts[verdict],
      score != null && t.points(formatScore(score)),
      ...subtasks.map((it) => `${t.subtask(it.name)}: ${formatScore(it.score)}`),
      reason,
    ]
      .filter(Boolean)
      .join(' · '),
  );
</script>

<RulingDialog
  {submission}
  title={t.overrideTitle}
  action={t.overrideAction}
  {draft}
  ruling={{ action: 'override', verdict, score, subtasks, is_scaled: true, reason }}
  {summary}
  {onclose}
>
  <Select label={strings.report.verdict} options={verdicts} bind:value={draft.value.verdict} />
  {#if contest.isScored}
    <NumberField
      label={strings.board.score}
      hint={t.scoreHint}
      min={0}
      fractions
      optional
      bind:value={draft.value.score}
    />
    {#if standing.length > 0}
      <p class="muted small">{t.subtasksHint}</p>
      <div class="columns fields">
        {#each standing as subtask (subtask.name)}
          <NumberField
            label={t.subtask(subtask.name)}
            placeholder={formatScore(subtask.score)}
            min={0}
            fractions
            optional
            bind:value={draft.value.points[subtask.name]}
          />
        {/each}
      </div>
    {/if}
  {/if}
  <TextField label={common.reason} hint={t.reasonHint} required bind:value={draft.value.reason} />
</RulingDialog>
