<!-- The tab that lists a problem's tests. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import {
    Badge,
    Button,
    Card,
    confirmOrCancel,
    confirmThen,
    FileButton,
    Progress,
    Select,
    Table,
  } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { formatBytes } from '$lib/format';
  import { Plus, Trash } from '$lib/icons';
  import { route } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { juryLink } from '../jury-contest.svelte';
  import { takeDrops, type DroppedFile } from '../layout/drops.svelte';
  import { common } from '../text';
  import { store } from './blobs';
  import { allGroups, type Editing } from './editing';
  import EditTest from './EditTest.svelte';
  import OpenTest from './OpenTest.svelte';
  import { pairFiles } from './pairing';
  import { t as all } from './text';

  let { problem, view, save, draftName }: Editing = $props();

  const t = all.tests;
  const groups = $derived(allGroups(view.content.scoring.groups));
  const isOutputOnly = $derived(view.content.run.mode.kind === 'output_only');
  const chosen = new Draft(
    copyOf(() => draftName('group for new tests')),
    { group: '' },
  );
  const group = $derived(
    (groups.find((it) => it.name === chosen.value.group) ?? groups.at(-1))?.name,
  );
  let isAdding = $state(false);
  let storing: { done: number; total: number } | undefined = $state();

  /** The open test is part of the address, so that other pages can link to it. */
  let opened = $derived(route.parameters.get('test'));
  function open(name: string | null) {
    const test = name === null ? '' : `&test=${encodeURIComponent(name)}`;
    opened = name;
    location.replace(`${juryLink('problems', problem.id)}?tab=tests${test}`);
  }

  const groupsOf = (index: number) =>
    groups
      .filter(({ members }) => members.some((it) => 'test' in it && it.test.test === index))
      .map((it) => it.name);

  async function addFiles(files: DroppedFile[]) {
    const [base, joined, pairs] = [view, group, pairFiles(files)];
    const indexOf = (name: string) => base.content.tests.findIndex((it) => it.name === name);
    const known = pairs.map((it) => it.name).filter((it) => indexOf(it) >= 0);
    if (known.length > 0)
      await confirmOrCancel({
        title: t.replaceTitle,
        body: t.replaceBody(known),
        action: t.replaceAll,
      });
    const edits: Api['ProblemEdit'][] = [];
    try {
      for (const { name, ...pair } of pairs) {
        storing = { done: edits.length, total: pairs.length };
        const [input, answer] = await Promise.all([pair.input.store(), pair.answer.store()]);
        edits.push(
          known.includes(name)
            ? { kind: 'mend_test', index: indexOf(name), input, answer }
            : {
                kind: 'add_test',
                name: name || null,
                input,
                answer,
                is_sample: false,
                group: joined,
              },
        );
      }
      await save(base, ...edits);
    } finally {
      storing = undefined;
    }
  }

  const addChosen = (files: File[]) =>
    addFiles(files.map((file) => ({ name: file.name, store: () => store(file, true) })));
  takeDrops({ hint: t.dropHere, take: addFiles });

  const remove = (name: string, index: number, base = view) =>
    confirmThen(
      { title: t.removeTitle(name), body: t.removeBody, action: common.remove, danger: true },
      () => save(base, { kind: 'remove_test', index }),
    );
</script>

{#if storing}<Progress label={t.addFiles} {...storing} />{/if}
<Card title={all.tabs.tests} hint={t.addFilesHint} flush>
  {#snippet actions()}
    {#if groups.length > 1}<Select
        label={t.newIn}
        bare
        options={groups.map((it) => [it.name, `${t.newIn}: ${it.name}`])}
        bind:value={() => group, (name) => (chosen.value.group = name ?? '')}
      />{/if}
    <FileButton label={t.addFiles} multiple onpick={addChosen} />
    <Button icon={Plus} onclick={() => (isAdding = true)}>{t.add}</Button>
  {/snippet}
  <Table
    label={all.tabs.tests}
    items={view.content.tests}
    long
    columns={[
      strings.report.test,
      groups.length > 0 && t.group,
      [t.input, 'number'],
      [t.answer, 'number'],
      [common.actions, 'quiet shrink'],
    ]}
  >
    {#snippet row({ name, is_sample, submitted_output = 'never' }, index)}
      <th scope="row">
        <button
          class="linked"
          aria-label={common.on(common.edit, t.title(name))}
          onclick={() => open(name)}
        >
          {name}
        </button>
        {#if is_sample}<Badge>{t.sample}</Badge>{/if}
        {#if submitted_output !== 'never' && !isOutputOnly}<Badge tone="info">
            {t.outputs[submitted_output]}
          </Badge>{/if}
      </th>
      {#if groups.length > 0}<td>{groupsOf(index).join(', ')}</td>{/if}
      {#each view.test_bytes[index] ?? [] as bytes, part (part)}<td class="number muted">
          {formatBytes(bytes)}
        </td>{/each}
      <td>
        <Button
          kind="quiet"
          small
          icon={Trash}
          label={common.on(common.remove, t.title(name))}
          onclick={() => remove(name, index)}
        />
      </td>
    {/snippet}
  </Table>
</Card>

{#if isAdding}
  <EditTest {view} {group} {save} {draftName} onclose={() => (isAdding = false)} />
{:else if opened !== null}
  {#key opened}<OpenTest
      name={opened}
      {view}
      {group}
      {save}
      {draftName}
      onclose={() => open(null)}
    />{/key}
{/if}
