<!-- The tab for groups, points and the verdict rule. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, confirmOrCancel, Form, Notice, Select } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft, type Labels } from '$lib/draft.svelte';
  import { formatScore } from '$lib/format';
  import { Plus } from '$lib/icons';
  import { isSame } from '$lib/merge';
  import { randomKey } from '$lib/random';
  import { chosenFrom, optionsOf } from '../options';
  import { common } from '../text';
  import { describeProgram, labelsBy, type Editing } from './editing';
  import GroupFields from './GroupFields.svelte';
  import {
    editedGroups,
    groupsIn,
    savedGroups,
    testKey,
    ungroupedTests,
    withRenamedGroups,
    type EditedGroup,
  } from './groups';
  import ProgramField from './ProgramField.svelte';
  import { t as all } from './text';
  import { pending } from './uploads.svelte';

  let { problem, view, save, draftName }: Editing = $props();

  const t = all.scoring;
  const fields: Record<string, string> = {
    name: common.name,
    points: t.points,
    scorer: t.scorer,
    curve: t.curve,
    requires: t.requires,
  };

  function labelOf(path: string): Labels[string] | undefined {
    if (path === 'verdict') return chosenFrom(t.verdict, t.verdicts);
    const role = (['grader', 'summary', 'controller'] as const).find((it) =>
      path.startsWith(`programs.${it}`),
    );
    if (role) return path.endsWith(role) ? [t[role], describeProgram] : t[role];
    const [, group = '', field = '', test] =
      /^groups\.group (.*?)(?:\.(name|points|scorer|curve|requires|weights)(?:\.test (.*))?)?$/.exec(
        path,
      ) ?? [];
    if (field) return common.on(group, test ? t.weight(test) : (fields[field] ?? ''));
    return [group, (it: EditedGroup) => t.worth(it.name, formatScore(it.points))];
  }

  const draft = new Draft(
    copyOf(() => draftName('scoring')),
    () => {
      const { scoring, grader, summary, controller } = view.content;
      const programs = { grader, summary, controller };
      return { groups: editedGroups(view.content), verdict: scoring.verdict, programs };
    },
    labelsBy(labelOf),
  );
  const { groups, programs } = $derived(draft.value);
  const { tests } = $derived(view.content);
  const subtasks = $derived(groupsIn(groups, ''));
  const total = $derived(
    subtasks.reduce((sum, [, it]) => sum + (it.is_ignored ? 0 : it.points), 0),
  );
  const ungrouped = $derived(ungroupedTests(groups, tests));
  const hasPrograms = copyOf(() => Object.values(programs).some(Boolean));

  /** Adds a group, with the tests and the points that no other group has. */
  function add() {
    const others = Object.values(groups);
    const free = tests.map(testKey).filter((key) => !others.some((it) => key in it.weights));
    let number = subtasks.length + 1;
    while (others.some((it) => it.name === t.group(number))) number++;
    groups[randomKey()] = {
      name: t.group(number),
      points: Math.max(0, 100 - total),
      scorer: 'all_or_nothing',
      curve: 'linear',
      requires: [],
      is_ignored: false,
      parent: '',
      position: (subtasks.at(-1)?.[1].position ?? -1) + 1,
      weights: Object.fromEntries(free.map((key) => [key, 1])),
    };
  }

  async function submit() {
    const [base, before] = [view, draft.base];
    const { groups, verdict, programs } = $state.snapshot(draft.value);
    const scoring = { ...base.content.scoring, verdict, groups: savedGroups(groups, base.content) };
    const edits: Api['ProblemEdit'][] = [];
    if (!isSame(scoring, base.content.scoring)) edits.push({ kind: 'scoring', scoring });
    if (!isSame(programs, before.programs)) edits.push({ kind: 'programs', ...programs });
    const solutions = withRenamedGroups(base.content.solutions, groups);
    if (!isSame(solutions, base.content.solutions)) edits.push({ kind: 'solutions', solutions });
    const known = ungroupedTests(before.groups, tests);
    if (ungrouped.some((it) => !known.includes(it)))
      await confirmOrCancel({
        title: t.ungroupedTitle,
        body: t.ungrouped(ungrouped),
        action: t.saveAnyway,
        danger: true,
      });
    await save(base, ...edits);
  }
</script>

<Card>
  <Form {draft} disabled={pending.uploads > 0} onsubmit={submit}>
    <p class="muted">
      {subtasks.length > 0 ? t.total(formatScore(total)) : t.passFail}
      {#if problem.points != null}{all.scaled(formatScore(problem.points))}{/if}
    </p>
    {#each subtasks as [key] (key)}
      <GroupFields bind:groups={draft.value.groups} {key} {tests} />
    {/each}
    <div><Button small repeats icon={Plus} onclick={add}>{t.addGroup}</Button></div>
    {#if ungrouped.length > 0 && draft.isChanged}
      <Notice tone="warn">{t.ungrouped(ungrouped)}</Notice>
    {/if}
    <Select label={t.verdict} options={optionsOf(t.verdicts)} bind:value={draft.value.verdict} />
    <details open={hasPrograms}>
      <summary>{t.programs}</summary>
      <div class="stack">
        <ProgramField
          label={t.summary}
          hint={t.summaryHint}
          bind:program={draft.value.programs.summary}
        />
        {#if view.content.grader}<ProgramField
            label={t.grader}
            hint={t.graderHint}
            bind:program={draft.value.programs.grader}
          />{/if}
        <ProgramField
          label={t.controller}
          hint={t.controllerHint}
          disabled={!session.isAdmin}
          bind:program={draft.value.programs.controller}
        />
      </div>
    </details>
  </Form>
</Card>
