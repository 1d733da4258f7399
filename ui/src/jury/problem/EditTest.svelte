<!-- A dialog that adds or edits a test. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Checkbox, Dialog, Select, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import { store, storeText } from './blobs';
  import type { Editing } from './editing';
  import TestPart from './TestPart.svelte';
  import { t as all } from './text';

  interface Props {
    /** The test's position. Unset when a test is being added. */
    index: number | undefined;
    tests: Api['ProblemTest'][];
    group: string | undefined;
    /** Whether a test of this problem can be made to take an output file. */
    canMix: boolean;
    save: Editing['save'];
    onclose: () => void;
  }

  let { index, tests, group, canMix, save, onclose }: Props = $props();

  const t = all.tests;
  const test = copyOf(() => (index === undefined ? undefined : tests[index]));
  let name = $state('');
  let is_sample = $state(test?.is_sample ?? false);
  const oldOutput = test?.submitted_output ?? 'never';
  let submitted_output = $state(oldOutput);
  let newInput: File | string | undefined = $state.raw();
  let newAnswer: File | string | undefined = $state.raw();

  const stored = (part: File | string = '') =>
    typeof part === 'string' ? storeText(part) : store(part, true);

  async function submit() {
    const output: Api['ProblemEdit'][] =
      submitted_output === oldOutput
        ? []
        : [{ kind: 'test_output', index: index ?? tests.length, submitted_output }];
    if (index === undefined) {
      const [input, answer] = await Promise.all([stored(newInput), stored(newAnswer)]);
      return save(
        { kind: 'add_test', name: name.trim() || null, input, answer, is_sample, group },
        ...output,
      );
    }
    const [input, answer] = await Promise.all(
      [newInput, newAnswer].map((part) => (part === undefined ? null : stored(part))),
    );
    return save({ kind: 'mend_test', index, input, answer, is_sample }, ...output);
  }
</script>

<Dialog title={test ? t.title(test.name) : t.add} wide onsubmit={submit} {onclose}>
  {#if !test}<TextField label={common.name} hint={t.nameHint} bind:value={name} />{/if}
  <div class="columns">
    <TestPart
      label={t.input}
      blob={test?.input}
      file="{test?.name}.in"
      bind:replacement={newInput}
    />
    <TestPart
      label={t.answer}
      blob={test?.answer}
      file="{test?.name}.ans"
      bind:replacement={newAnswer}
    />
  </div>
  <Checkbox label={t.isSample} bind:checked={is_sample} />
  {#if canMix}
    <Select
      label={t.answeredBy}
      hint={t.answeredByHint}
      options={optionsOf(t.outputs)}
      bind:value={submitted_output}
    />
  {/if}
</Dialog>
