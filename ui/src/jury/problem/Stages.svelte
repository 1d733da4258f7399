<!-- The tab for how submissions are compiled and run. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Card, Checkbox, Choices, Form, NumberField, Select, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { getJuryContest } from '../jury-contest.svelte';
  import ListField from '../components/ListField.svelte';
  import { optionsOf } from '../options';
  import { describeFiles, describeProgram, ifChanged, type Editing } from './editing';
  import Extras from './Extras.svelte';
  import FilesField from './FilesField.svelte';
  import ProgramField, { programOf } from './ProgramField.svelte';
  import { t as all } from './text';
  import { pending } from './uploads.svelte';

  let { view, save, draftName }: Editing = $props();

  const t = all.stages;
  const contest = getJuryContest();
  const running = new Draft(
    copyOf(() => draftName('run')),
    () => view.content.run,
    {
      mode: [t.mode, ({ kind }: Api['RunMode']) => t.modes[kind]],
      'mode.input': t.inputFile,
      'mode.output': t.outputFile,
      'mode.program.files': [t.interactor, describeFiles],
      'mode.protocol': [t.protocol, ({ kind }: Api['InteractorProtocol']) => t.protocols[kind]],
      'mode.processes': t.processes,
      passes: [t.passes, ({ kind }: Api['Passes']) => t.passKinds[kind]],
      'passes.count': t.passCount,
      'passes.at_most': t.passCount,
    },
  );
  const compiling = new Draft(
    copyOf(() => draftName('prepare')),
    () => view.content.prepare,
    {
      languages: [
        t.languages,
        (ids: string[]) => ids.map((it) => contest.languageName(it)).join(', '),
      ],
      source_check: [t.sourceCheck, describeProgram],
      'source_check.files': [t.sourceCheck, describeFiles],
    },
  );
  const run = $derived(running.value);
  const prepare = $derived(compiling.value);

  function defaultMode(kind: Api['RunMode']['kind']): Api['RunMode'] {
    if (kind === 'files') return { kind, input: 'input.txt', output: 'output.txt' };
    return kind === 'interactive'
      ? { kind, program: programOf([]), protocol: { kind: 'icpc' }, processes: 1, arguments: [] }
      : { kind };
  }

  function defaultPasses(kind: Api['Passes']['kind']): Api['Passes'] {
    if (kind === 'single') return { kind };
    return kind === 'on_request' ? { kind, at_most: 2 } : { kind, count: 2 };
  }

  function setProtocol(kind: Api['InteractorProtocol']['kind']) {
    if (run.mode.kind === 'interactive')
      run.mode.protocol =
        kind === 'cms' ? { kind, uses_fifos: true, is_reversed: false } : { kind };
  }

  function saveRun() {
    if (run.mode.kind === 'files')
      run.mode = { kind: 'files', input: run.mode.input || null, output: run.mode.output || null };
    return save(view, ...ifChanged(running, { kind: 'run', run }));
  }

  function savePrepare() {
    for (const extras of Object.values(prepare.extras)) {
      extras.entry ||= null;
      extras.rename_to ||= null;
      if (extras.commands) extras.commands.compile ||= null;
    }
    return save(view, ...ifChanged(compiling, { kind: 'prepare', prepare }));
  }
</script>

<div class="columns">
  <Card title={t.compiling}>
    <Form draft={compiling} disabled={pending.uploads > 0} onsubmit={savePrepare}>
      <Choices
        label={t.languages}
        hint={t.languagesHint}
        options={contest.languageOptions}
        bind:chosen={prepare.languages}
      />
      <ProgramField
        label={t.sourceCheck}
        hint={t.sourceCheckHint}
        bind:program={prepare.source_check}
      />
      <Extras bind:all={prepare.extras} />
    </Form>
  </Card>
  <Card title={t.running}>
    <Form draft={running} disabled={pending.uploads > 0} onsubmit={saveRun}>
      <Select
        label={t.mode}
        options={optionsOf(t.modes)}
        bind:value={() => run.mode.kind, (kind) => (run.mode = defaultMode(kind))}
      />
      {#if run.mode.kind === 'files'}
        <TextField label={t.inputFile} hint={t.fileHint} literal bind:value={run.mode.input} />
        <TextField label={t.outputFile} hint={t.fileHint} literal bind:value={run.mode.output} />
      {:else if run.mode.kind === 'interactive'}
        {@const { protocol } = run.mode}
        <FilesField label={t.interactor} bind:files={run.mode.program.files} />
        <div class="columns fields">
          <Select
            label={t.protocol}
            options={optionsOf(t.protocols)}
            bind:value={() => protocol.kind, setProtocol}
          />
          <NumberField label={t.processes} min={1} bind:value={run.mode.processes} />
        </div>
        {#if protocol.kind === 'cms'}<Checkbox
            label={t.fifos}
            bind:checked={protocol.uses_fifos}
          />{/if}
        <ListField
          label={all.checking.arguments}
          separator=" "
          literal
          bind:items={run.mode.arguments}
        />
      {/if}
      {#if run.mode.kind === 'files'}
        <Checkbox label={t.ignoresNameCase} bind:checked={run.ignores_name_case} />
        <Checkbox label={t.allowsStreams} bind:checked={run.allows_streams} />
      {/if}
      {#if run.mode.kind !== 'interactive' && run.mode.kind !== 'output_only'}
        <Checkbox label={t.streamsAreFiles} bind:checked={run.streams_are_files} />
      {/if}
      <Select
        label={t.passes}
        options={optionsOf(t.passKinds)}
        bind:value={() => run.passes.kind, (kind) => (run.passes = defaultPasses(kind))}
      />
      {#if run.passes.kind === 'on_request'}
        <NumberField label={t.passCount} min={2} bind:value={run.passes.at_most} />
      {:else if run.passes.kind !== 'single'}
        <NumberField label={t.passCount} min={2} bind:value={run.passes.count} />
      {/if}
    </Form>
  </Card>
</div>
