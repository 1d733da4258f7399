<!-- The tab for how output is checked: a comparison, or checker programs. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Card, Checkbox, Form, NumberField, Select } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { Plus, Trash } from '$lib/icons';
  import ListField from '../components/ListField.svelte';
  import { optionsOf } from '../options';
  import { common } from '../text';
  import { describeProgram, ifChanged, type Editing } from './editing';
  import FilesField from './FilesField.svelte';
  import { programOf } from './ProgramField.svelte';
  import { t as all } from './text';
  import { pending } from './uploads.svelte';

  let { view, save, draftName }: Editing = $props();

  const t = all.checking;
  const describeChecker = ({ program, convention, arguments: words = [] }: Api['Checker']) =>
    [describeProgram(program), t.conventions[convention], ...words].join(' · ');
  const draft = new Draft(
    copyOf(() => draftName('checking')),
    () => view.content.evaluate,
    {
      comparison: [t.comparison, ({ kind }: Api['Comparison']) => t.comparisons[kind]],
      'comparison.absolute_tolerance': t.absolute,
      'comparison.relative_tolerance': t.relative,
      'comparison.tolerance': t.tolerance,
      checkers: [t.checker, (all: Api['Checker'][]) => all.map(describeChecker).join('\n')],
    },
  );
  const evaluate = $derived(draft.value);
  const tolerance = { min: 0, fractions: true, optional: true, hint: t.toleranceHint };

  function defaultComparison(kind: Api['Comparison']['kind']): Api['Comparison'] {
    if (kind === 'tokens')
      return {
        kind,
        case_sensitive: true,
        space_sensitive: false,
        absolute_tolerance: null,
        relative_tolerance: null,
      };
    if (kind === 'lines') return { kind, blanks: 'cms' };
    if (kind === 'unicode_tokens') return { kind, ignores_case: false };
    return kind === 'numbers' ? { kind, tolerance: 1e-6 } : { kind };
  }
</script>

<Card>
  <Form
    {draft}
    disabled={pending.uploads > 0}
    onsubmit={() => save(view, ...ifChanged(draft, { kind: 'evaluate', evaluate }))}
  >
    {#if evaluate.checkers.length > 0}
      <p class="muted">{t.unused}</p>
    {:else}
      <Select
        label={t.comparison}
        options={optionsOf(t.comparisons)}
        bind:value={
          () => evaluate.comparison.kind, (kind) => (evaluate.comparison = defaultComparison(kind))
        }
      />
      {#if evaluate.comparison.kind === 'tokens'}
        <div class="stack tight">
          <Checkbox label={t.caseSensitive} bind:checked={evaluate.comparison.case_sensitive} />
          <Checkbox label={t.spaceSensitive} bind:checked={evaluate.comparison.space_sensitive} />
        </div>
        <div class="columns">
          <NumberField
            label={t.absolute}
            {...tolerance}
            bind:value={evaluate.comparison.absolute_tolerance}
          />
          <NumberField
            label={t.relative}
            {...tolerance}
            bind:value={evaluate.comparison.relative_tolerance}
          />
        </div>
      {:else if evaluate.comparison.kind === 'unicode_tokens'}
        <Checkbox label={t.ignoresCase} bind:checked={evaluate.comparison.ignores_case} />
      {:else if evaluate.comparison.kind === 'numbers'}
        <NumberField
          label={t.tolerance}
          min={0}
          fractions
          bind:value={evaluate.comparison.tolerance}
        />
      {/if}
    {/if}
    {#each evaluate.checkers as checker, index (checker)}
      <fieldset class="framed">
        <legend>{t.checker}</legend>
        <FilesField label={all.files.program} bind:files={checker.program.files} />
        <div class="columns">
          <Select
            label={t.convention}
            options={optionsOf(t.conventions)}
            bind:value={checker.convention}
          />
          <ListField label={t.arguments} separator=" " literal bind:items={checker.arguments} />
        </div>
        {#if checker.convention === 'cms' || checker.gets_test_kind}
          <Checkbox label={t.getsTestKind} bind:checked={checker.gets_test_kind} />
        {/if}
        <div>
          <Button
            small
            kind="quiet"
            icon={Trash}
            onclick={() => evaluate.checkers.splice(index, 1)}
          >
            {common.remove}
          </Button>
        </div>
      </fieldset>
    {/each}
    <div>
      <Button
        small
        icon={Plus}
        onclick={() =>
          evaluate.checkers.push({ program: programOf([]), convention: 'icpc', arguments: [] })}
      >
        {t.addChecker}
      </Button>
    </div>
  </Form>
</Card>
