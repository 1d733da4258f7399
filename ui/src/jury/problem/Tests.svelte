<!-- The tab that lists a problem's tests. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Card, confirmThen, FileButton, Select, Table } from '$lib/components';
  import { formatBytes } from '$lib/format';
  import { Plus, Trash } from '$lib/icons';
  import { strings } from '$lib/text';
  import { common } from '../text';
  import { store } from './blobs';
  import { allGroups, type Editing } from './editing';
  import EditTest from './EditTest.svelte';
  import { t as all } from './text';

  let { view, save }: Editing = $props();

  const t = all.tests;
  const groups = $derived(allGroups(view.content.scoring.groups));
  const { run } = $derived(view.content);
  const isOutputOnly = $derived(run.mode.kind === 'output_only');
  let chosen: string | undefined = $state();
  const group = $derived(chosen ?? groups.at(-1)?.name);
  let edited: number | 'new' | undefined = $state();

  const groupsOf = (index: number) =>
    groups
      .filter(({ members }) => members.some((it) => 'test' in it && it.test.test === index))
      .map((it) => it.name);

  async function addFiles(files: File[]) {
    const stem = (file: File) => file.name.replace(/\.[^.]*$/, '');
    const isInput = (file: File) => /\.in$/i.test(file.name);
    const partnerOf = (file: File) =>
      files.find((it) => stem(it) === stem(file) && isInput(it) !== isInput(file));
    const edits: Api['ProblemEdit'][] = [];
    for (const file of files.sort((a, b) =>
      a.name.localeCompare(b.name, undefined, { numeric: true }),
    )) {
      const partner = partnerOf(file);
      if (!partner) throw new Error(t.unpaired(file.name));
      if (!isInput(file)) continue;
      const [input, answer] = await Promise.all([store(file, true), store(partner, true)]);
      edits.push({ kind: 'add_test', name: stem(file), input, answer, is_sample: false, group });
    }
    await save(...edits);
  }

  const remove = (name: string, index: number) =>
    confirmThen(
      { title: t.removeTitle(name), body: t.removeBody, action: common.remove, danger: true },
      () => save({ kind: 'remove_test', index }),
    );
</script>

<Card title={all.tabs.tests} hint={t.addFilesHint} flush>
  {#snippet actions()}
    {#if groups.length > 1}<Select
        label={t.newIn}
        bare
        options={groups.map((it) => [it.name, `${t.newIn}: ${it.name}`])}
        bind:value={() => group, (name) => (chosen = name)}
      />{/if}
    <FileButton label={t.addFiles} multiple onpick={addFiles} />
    <Button icon={Plus} onclick={() => (edited = 'new')}>{t.add}</Button>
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
          onclick={() => (edited = index)}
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

{#if edited !== undefined}
  <EditTest
    index={edited === 'new' ? undefined : edited}
    tests={view.content.tests}
    {group}
    canMix={!isOutputOnly && run.mode.kind !== 'interactive' && run.passes.kind === 'single'}
    {save}
    onclose={() => (edited = undefined)}
  />
{/if}
