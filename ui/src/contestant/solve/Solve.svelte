<!-- The panel in which a team writes or attaches a solution, and submits it. -->
<script lang="ts">
  import { tick, untrack } from 'svelte';
  import type { Api } from '$lib/api/types';
  import { serverClock } from '$lib/clock/server.svelte';
  import CodeEditor from '$lib/code/CodeEditor.svelte';
  import { Button, Card, FileButton, messageOf, Notice, Select, TextField } from '$lib/components';
  import { SECOND } from '$lib/format';
  import { Send } from '$lib/icons';
  import Status from '$lib/report/Status.svelte';
  import { link } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { outputNames } from '../outputs';
  import Tokens from '../rations/Tokens.svelte';
  import { getTeamContest } from '../team-contest.svelte';
  import { t } from '../text';
  import ChosenFiles from './ChosenFiles.svelte';
  import Outputs from './Outputs.svelte';
  import { Solution } from './solution.svelte';
  import Trial from './Trial.svelte';
  import Unsent from './Unsent.svelte';

  let {
    problem,
    material,
  }: { problem: Api['ProblemView']; material: Api['Material'] | undefined } = $props();

  const contest = getTeamContest();
  const solution = new Solution(contest, () => problem);

  let error = $state('');
  let isReading = $state(false);
  /** The last submission that was acknowledged before this visit, or before the last Submit. */
  let confirmed = $state(contest.lastSent);
  let outcome: HTMLElement | undefined = $state();

  const { phase, settings, awaits_starts } = $derived(contest.view);
  const isPractice = $derived(phase === 'ended' && settings.allows_practice && !awaits_starts);
  const isOpen = $derived(phase === 'running' || isPractice);
  const ration = $derived(phase === 'ended' ? undefined : contest.rationAt(problem.id));
  const outgoing = $derived(contest.outbox.of(problem.id));
  const isSending = $derived(isReading || (outgoing !== undefined && !outgoing.refusal));
  const submissions = $derived(contest.submissionsTo(problem.id));
  const sent = $derived(submissions.find(({ id }) => id === contest.lastSent && id !== confirmed));
  const lastAt = $derived(submissions[0]?.at ?? -Infinity);
  const wait = $derived(
    settings.submit_gap > 0
      ? Math.ceil((lastAt + settings.submit_gap - serverClock.now) / SECOND)
      : 0,
  );
  const isBarred = $derived(phase === 'paused' || wait > 0 || ration?.submissions_left === 0);
  const detection = $derived(
    solution.guess ? t.solve.detected(solution.guess.name) : t.solve.detect,
  );

  $effect(() => untrack(() => void solution.checkFiles()));

  async function showOutcome() {
    await tick();
    outcome?.scrollIntoView({ block: 'nearest' });
  }

  async function showingErrors(act: () => unknown) {
    error = '';
    confirmed = contest.lastSent;
    try {
      await act();
    } catch (thrown) {
      error = messageOf(thrown);
      await showOutcome();
    }
  }

  async function submit() {
    if (isSending || isBarred) return;
    await showingErrors(async () => {
      isReading = true;
      const chosen = [...solution.sources, ...solution.outputs].map((it) => it.id);
      const request = await solution.submission().finally(() => (isReading = false));
      await contest.outbox.send(request, chosen);
      await showOutcome();
    });
  }

  const attach = (files: File[]) => showingErrors(() => solution.attach(files));
  const attachOutputs = (files: File[]) => showingErrors(() => solution.attachOutputs(files));

  function drop(event: DragEvent) {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    if (event.type === 'drop') void attach([...event.dataTransfer.files]);
  }

  function press({ target, key, ctrlKey, metaKey, repeat }: KeyboardEvent) {
    const isInEditor = target instanceof Element && target.matches('.editor');
    if (isInEditor && key === 'Enter' && (ctrlKey || metaKey) && !repeat) void submit();
  }
</script>

<svelte:window
  ondragover={drop}
  ondrop={drop}
  onkeydown={press}
  onfocus={() => solution.checkFiles()}
/>

<Card title={t.solve.title}>
  {#snippet actions()}<FileButton label={t.solve.choose} small multiple onpick={attach} />{/snippet}

  {#if solution.sources.length > 0}
    <ChosenFiles
      files={solution.sources}
      removeLabel={t.solve.removeFiles}
      {isSending}
      onremove={() => showingErrors(() => solution.attached.change({ sources: [] }))}
    />
    {#if solution.sources.length > 1 && !problem.output_files}
      <TextField
        label={t.solve.entry}
        literal
        bind:value={
          () => solution.attached.value.entry,
          (entry) => solution.attached.change({ entry: entry ?? '' })
        }
      />
    {/if}
  {:else if !problem.output_files}
    <div class="stack tight">
      <CodeEditor
        label={t.solve.code}
        hint={t.solve.codeHint}
        mode={solution.language?.highlighting ?? ''}
        bind:text={() => solution.typed.value.text, (text) => solution.typed.change({ text })}
      />
      {#if solution.typed.isStored}
        <p class="muted small">{t.solve.stored} <span class="wide-only">{t.solve.keys}</span></p>
      {:else}
        <Notice tone="warn">{t.solve.notStored}</Notice>
      {/if}
    </div>
  {/if}

  {#if problem.output_files}
    <p class="muted typed">{t.solve.outputs(problem.output_files.join(', '))}</p>
    {#if contest.isScored}<p class="muted small">{t.outputs.kept}</p>{/if}
  {:else if outputNames(problem).length > 0}
    <Outputs {problem} {solution} {isSending} onpick={attachOutputs} />
  {/if}

  <div>
    <div class="row">
      {#if !problem.output_files}
        <div class="grow">
          <Select
            label={strings.language}
            bare
            options={[
              ['', detection],
              ...solution.languages.map((it) => [it.id, it.name] as const),
            ]}
            bind:value={solution.chosen}
          />
        </div>
      {/if}
      <Button kind="primary" icon={Send} busy={isSending} disabled={isBarred} onclick={submit}>
        <span class="figures">{wait > 0 ? t.solve.submitIn(wait) : t.solve.submit}</span>
      </Button>
    </div>
    <div class="outcome" role="status" bind:this={outcome}>
      {#if error}
        <Notice tone="bad">{error}</Notice>
      {:else if outgoing}
        <Unsent {contest} {outgoing} />
      {:else if sent}
        <p class="row spread">
          <a href={link('submissions', sent.id)}>{t.solve.sent(problem.label)}</a>
          <Status submission={sent} isScored={contest.isScored} />
        </p>
      {/if}
    </div>
  </div>

  {#if ration?.submissions_left != null}
    <p class={ration.submissions_left > 1 ? 'muted small' : undefined}>
      {t.rations.submissions(ration.submissions_left)}
    </p>
  {/if}
  {#if ration?.tokens}<Tokens stock={ration.tokens} />{/if}

  {#if isOpen && settings.allows_trials && !problem.output_files}
    <Trial {problem} {material} {solution} />
  {/if}
</Card>

<style>
  .outcome {
    /* Toasts cover the bottom of a phone's screen. */
    scroll-margin-bottom: 9rem;

    > :global(*) {
      margin-top: var(--space-3);
    }
  }
</style>
