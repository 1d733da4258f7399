<!-- A dialog that adds a jury solution, or gives one another label. -->
<script lang="ts">
  import { upsert } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Dialog, NumberField, Select } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { formatScore } from '$lib/format';
  import { isSame } from '$lib/merge';
  import { strings } from '$lib/text';
  import type { Editing } from './editing';
  import FilesField from './FilesField.svelte';
  import { expectationOf, LABELS, type Expected } from './labels';
  import { programOf } from './ProgramField.svelte';
  import { t as all } from './text';
  import { pending } from './uploads.svelte';

  interface Props extends Omit<Editing, 'settings'> {
    /** Unset when a solution is being added. */
    solution?: Api['JurySolution'];
    onclose: () => void;
  }

  let { problem, view, save, draftName, solution, onclose }: Props = $props();

  const t = all.solutions;
  const verdicts = Object.keys(LABELS) as Expected[];
  const old = copyOf(() => solution);
  const opened = copyOf(() => view);
  const draft = new Draft(
    copyOf(() => draftName(old ? `solution:${old.name}` : 'new solution')),
    {
      files: old?.program.files ?? [],
      /** Null keeps the label that the solution has. */
      verdict: (old ? null : 'AC') as Expected | null,
      points: null as number | null,
    },
  );
  const options = $derived([
    ...(old ? [[null, t.keptLabel(old.label.replaceAll('_', ' '))] as const] : []),
    ...verdicts
      .filter((it) => it !== 'PA' || !problem.is_pass_fail)
      .map((it) => [it, strings.verdicts[it]] as const),
  ]);
  const isFailure = $derived(![null, 'AC', 'PA'].includes(draft.value.verdict));

  async function submit() {
    const { files, verdict, points } = $state.snapshot(draft.value);
    // A colleague's change of this solution since the dialog opened is a conflict.
    const base = old ? opened : view;
    const { solutions, scoring } = base.content;
    const labelled = verdict && {
      name: old?.name ?? `${LABELS[verdict]}/${files[0]?.name}`,
      label: LABELS[verdict],
      expectations: [expectationOf(verdict, points, scoring, problem.max_score)],
      sets_time_limit: verdict === 'AC',
    };
    const kept = labelled ?? old;
    if (!kept) return;
    const edited = { ...kept, program: { ...(old?.program ?? programOf([])), files } };
    if (isSame(edited, old)) return save(base);
    await save(base, { kind: 'solutions', solutions: upsert(solutions, edited, 'name', 'last') });
  }
</script>

<Dialog
  title={old ? t.edit(old.name) : t.add}
  disabled={draft.value.files.length === 0 || pending.uploads > 0}
  {draft}
  onsubmit={submit}
  {onclose}
>
  <FilesField label={all.files.program} bind:files={draft.value.files} />
  <Select
    label={t.label}
    hint={isFailure && !problem.is_pass_fail ? t.labelHint : undefined}
    {options}
    bind:value={draft.value.verdict}
  />
  {#if draft.value.verdict === 'PA'}
    <NumberField
      label={t.points}
      hint={t.pointsHint(formatScore(problem.max_score))}
      min={0}
      fractions
      optional
      bind:value={draft.value.points}
    />
  {/if}
</Dialog>
