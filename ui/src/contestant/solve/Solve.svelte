<!-- The panel in which a team writes or attaches a solution, and submits it. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { serverClock } from '$lib/clock/server.svelte';
  import CodeEditor from '$lib/code/CodeEditor.svelte';
  import { Button, Card, FileButton, messageOf, Notice, Select, TextField } from '$lib/components';
  import { SECOND } from '$lib/format';
  import { Send } from '$lib/icons';
  import { strings } from '$lib/text';
  import { outputNames } from '../outputs';
  import { getTeamContest } from '../team-contest.svelte';
  import { t } from '../text';
  import ChosenFiles from './ChosenFiles.svelte';
  import Outputs from './Outputs.svelte';
  import { Solution } from './solution.svelte';
  import Trial from './Trial.svelte';

  let {
    problem,
    material,
  }: { problem: Api['ProblemView']; material: Api['Material'] | undefined } = $props();

  const contest = getTeamContest();
  const solution = new Solution(contest, () => problem);

  let error = $state('');
  let isSending = $state(false);
  let announcement = $state('');

  const { phase, settings } = $derived(contest.view);
  const isOpen = $derived(phase === 'running' || (phase === 'ended' && settings.allows_practice));
  const isStalled = $derived(contest.outbox.stalled.has(problem.id));
  const lastAt = $derived(contest.submissionsTo(problem.id)[0]?.at ?? -Infinity);
  const wait = $derived(
    settings.submit_gap > 0
      ? Math.ceil((lastAt + settings.submit_gap - serverClock.now) / SECOND)
      : 0,
  );
  const detection = $derived(
    solution.guess ? t.solve.detected(solution.guess.name) : t.solve.detect,
  );

  async function showingErrors(act: () => Promise<void>) {
    error = announcement = '';
    await act().catch((thrown) => (error = messageOf(thrown)));
  }

  async function submit() {
    if (isSending || isStalled) return;
    isSending = true;
    await showingErrors(async () => {
      const entry = solution.files.length > 1 ? solution.entryPoint : undefined;
      if (!(await contest.outbox.send({ ...(await solution.submission()), entry }))) return;
      // Clear the files: they were read when they were chosen, so sending them again would miss
      // later edits.
      solution.files = solution.outputs = [];
      announcement = t.solve.sent(problem.label);
    });
    isSending = false;
  }

  const attach = (files: File[]) => showingErrors(() => solution.attach(files));
  const attachOutputs = (files: File[]) => showingErrors(() => solution.attachOutputs(files));

  function drop(event: DragEvent) {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    if (event.type === 'drop') void attach([...event.dataTransfer.files]);
  }

  function press(event: KeyboardEvent) {
    const isInEditor = event.target instanceof Element && event.target.matches('.editor');
    if (isInEditor && event.key === 'Enter' && (event.ctrlKey || event.metaKey)) void submit();
  }
</script>

<svelte:window ondragover={drop} ondrop={drop} onkeydown={press} />

<Card title={t.solve.title}>
  {#snippet actions()}<FileButton label={t.solve.choose} small multiple onpick={attach} />{/snippet}

  {#if solution.files.length > 0}
    <ChosenFiles removeLabel={t.solve.removeFiles} bind:files={solution.files} />
    {#if solution.files.length > 1 && !problem.output_files}
      <TextField label={t.solve.entry} literal bind:value={solution.entryPoint} />
    {/if}
  {:else if problem.output_files}
    <p class="muted">{t.solve.outputs(problem.output_files.join(', '))}</p>
  {:else}
    <div class="stack tight">
      <CodeEditor
        label={t.solve.code}
        hint={t.solve.codeHint}
        mode={solution.language?.highlighting ?? ''}
        bind:text={() => solution.draft.value.text, (text) => solution.draft.change({ text })}
      />
      {#if solution.draft.isStored}
        <p class="muted small">{t.solve.stored} <span class="wide-only">{t.solve.keys}</span></p>
      {:else}
        <Notice tone="warn">{t.solve.notStored}</Notice>
      {/if}
    </div>
  {/if}

  {#if outputNames(problem).length > 0}<Outputs {problem} {solution} onpick={attachOutputs} />{/if}

  {#if isStalled}
    <Notice tone="warn">
      {t.solve.retrying}
      {#snippet actions()}<Button small onclick={() => contest.outbox.stalled.delete(problem.id)}>
          {t.solve.stop}
        </Button>{/snippet}
    </Notice>
  {:else if error}
    <Notice tone="bad">{error}</Notice>
  {/if}

  <div class="row">
    {#if !problem.output_files}
      <div class="grow">
        <Select
          label={strings.language}
          bare
          options={[['', detection], ...solution.languages.map((it) => [it.id, it.name] as const)]}
          bind:value={solution.chosen}
        />
      </div>
    {/if}
    <Button
      kind="primary"
      icon={Send}
      busy={isSending || isStalled}
      disabled={phase === 'paused' || wait > 0}
      onclick={submit}
    >
      <span class="figures">{wait > 0 ? t.solve.submitIn(wait) : t.solve.submit}</span>
    </Button>
  </div>
  <p class="sr-only" role="status">{announcement}</p>

  {#if isOpen && settings.allows_trials && !problem.output_files}<Trial
      {problem}
      {material}
      {solution}
    />{/if}
</Card>
