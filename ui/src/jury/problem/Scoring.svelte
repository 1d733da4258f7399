<!-- The tab for groups, points and the verdict rule. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Form, Select } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { formatScore } from '$lib/format';
  import { Plus } from '$lib/icons';
  import { optionsOf } from '../options';
  import { allGroups, type Editing } from './editing';
  import GroupFields from './GroupFields.svelte';
  import ProgramField from './ProgramField.svelte';
  import { t as all } from './text';

  let { view, save }: Editing = $props();

  const t = all.scoring;
  const { scoring, tests, ...content } = $state(copyOf(() => view.content));
  const programs = $state({
    grader: content.grader,
    summary: content.summary,
    controller: content.controller,
  });
  const total = $derived(
    scoring.groups.reduce((sum, it) => sum + (it.is_ignored ? 0 : it.points), 0),
  );

  /** Adds a group, with the tests and the points that no other group has. */
  function add() {
    const taken = allGroups(scoring.groups).flatMap(({ members }) =>
      members.map((it) => 'test' in it && it.test.test),
    );
    const members = [...tests.keys()]
      .filter((it) => !taken.includes(it))
      .map((test) => ({ test: { test, weight: 1 } }));
    const name = t.group(scoring.groups.length + 1);
    scoring.groups.push({
      name,
      points: Math.max(0, 100 - total),
      scorer: 'all_or_nothing',
      curve: 'linear',
      members,
      requires: [],
      is_ignored: false,
    });
  }

  function submit() {
    const edits: Api['ProblemEdit'][] = [{ kind: 'scoring', scoring }];
    const roles = ['grader', 'summary', 'controller'] as const;
    if (roles.some((role) => JSON.stringify(programs[role]) !== JSON.stringify(view.content[role])))
      edits.push({ kind: 'programs', ...programs });
    return save(...edits);
  }
</script>

<Card>
  <Form onsubmit={submit}>
    <p class="muted">{scoring.groups.length > 0 ? t.total(formatScore(total)) : t.passFail}</p>
    {#each scoring.groups as group, index (group)}
      <GroupFields
        bind:value={() => group, (it) => (scoring.groups[index] = it)}
        {tests}
        earlier={scoring.groups.slice(0, index)}
        onremove={() => scoring.groups.splice(index, 1)}
      />
    {/each}
    <div><Button small icon={Plus} onclick={add}>{t.addGroup}</Button></div>
    <Select label={t.verdict} options={optionsOf(t.verdicts)} bind:value={scoring.verdict} />
    <details open={!!(content.summary || content.grader || content.controller)}>
      <summary>{t.programs}</summary>
      <div class="stack">
        <ProgramField label={t.summary} hint={t.summaryHint} bind:program={programs.summary} />
        {#if content.grader}<ProgramField
            label={t.grader}
            hint={t.graderHint}
            bind:program={programs.grader}
          />{/if}
        <ProgramField
          label={t.controller}
          hint={t.controllerHint}
          disabled={!session.isAdmin}
          bind:program={programs.controller}
        />
      </div>
    </details>
  </Form>
</Card>
