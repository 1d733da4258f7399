<!-- A dialog that adds or edits a test. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Checkbox, Dialog, Notice, Select, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { isSame } from '$lib/merge';
  import { chosenFrom, optionsOf } from '../options';
  import { common } from '../text';
  import type { Editing } from './editing';
  import TestPart from './TestPart.svelte';
  import { EMPTY_TEST, storeData, type LoadedTest, type TestData } from './tests';
  import { t as all } from './text';
  import { pending } from './uploads.svelte';

  interface Props extends Pick<Editing, 'view' | 'save' | 'draftName'> {
    /** Unset when a test is being added. */
    loaded?: LoadedTest;
    /** The group that a new test joins. */
    group?: string;
    onclose: () => void;
  }

  let { view, loaded, group, save, draftName, onclose }: Props = $props();

  const t = all.tests;
  const name = copyOf(() => loaded?.test.name);
  const describe = (data: TestData) => (typeof data === 'string' ? data : data[1] || t.longFile);
  const draft = new Draft(
    copyOf(() => draftName(name === undefined ? 'new test' : `test:${name}`)),
    name === undefined ? EMPTY_TEST : () => loaded?.test ?? EMPTY_TEST,
    {
      input: [t.input, describe],
      answer: [t.answer, describe],
      submitted_output: chosenFrom(t.answeredBy, t.outputs),
    },
  );
  const { run, tests } = $derived(view.content);
  const stored = $derived(tests.find((it) => it.name === name));
  const isGone = $derived(name !== undefined && !stored);
  const canMix = $derived(
    !['output_only', 'interactive'].includes(run.mode.kind) && run.passes.kind === 'single',
  );

  async function submit() {
    const { input, answer, is_sample, submitted_output, ...typed } = $state.snapshot(draft.value);
    // A test that a colleague has removed comes back as a new one.
    const old = isGone ? undefined : loaded;
    const [base, index] = old ? [old.view, old.index] : [view, tests.length];
    const edits: Api['ProblemEdit'][] = [];
    if (!old) {
      const data = { input: await storeData(input), answer: await storeData(answer) };
      edits.push({ kind: 'add_test', name: typed.name.trim() || null, ...data, is_sample, group });
    } else if (draft.isChanged) {
      edits.push({
        kind: 'mend_test',
        index,
        input: isSame(input, old.test.input) ? null : await storeData(input),
        answer: isSame(answer, old.test.answer) ? null : await storeData(answer),
        is_sample,
      });
    }
    if (submitted_output !== (old?.test ?? EMPTY_TEST).submitted_output)
      edits.push({ kind: 'test_output', index, submitted_output });
    await save(base, ...edits);
  }
</script>

<Dialog
  title={name === undefined ? t.add : t.title(name)}
  wide
  {draft}
  disabled={pending.uploads > 0}
  onsubmit={submit}
  {onclose}
>
  {#if isGone}<Notice tone="warn">{t.removedMeanwhile}</Notice>{/if}
  {#if name === undefined}
    <TextField
      label={common.name}
      hint={t.nameHint}
      maxlength={200}
      bind:value={draft.value.name}
    />
  {/if}
  <div class="columns">
    <TestPart label={t.input} blob={stored?.input} file="{name}.in" bind:data={draft.value.input} />
    <TestPart
      label={t.answer}
      blob={stored?.answer}
      file="{name}.ans"
      bind:data={draft.value.answer}
    />
  </div>
  <Checkbox label={t.isSample} bind:checked={draft.value.is_sample} />
  {#if canMix}
    <Select
      label={t.answeredBy}
      hint={t.answeredByHint}
      options={optionsOf(t.outputs)}
      bind:value={draft.value.submitted_output}
    />
  {/if}
  {#if !stored && group !== undefined}<p class="muted">{t.joins(group)}</p>{/if}
</Dialog>
