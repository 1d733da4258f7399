<!-- Runs the team's solution on the samples or on its own input, without submitting. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Badge, Button, Dialog, Form, messageOf, Notice, TextField } from '$lib/components';
  import { Keyboard, LoaderCircle, Play } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getTeamContest } from '../team-contest.svelte';
  import { t } from '../text';
  import type { Solution } from './solution.svelte';
  import TrialReport from './TrialReport.svelte';

  interface Props {
    problem: Api['ProblemView'];
    material: Api['Material'] | undefined;
    solution: Solution;
  }

  type Mode = 'samples' | 'own';

  let { problem, material, solution }: Props = $props();

  const contest = getTeamContest();
  /** Only the team opens the dialog. A trial that ends while it is closed leaves it closed. */
  let shown: Mode | undefined = $state();
  let last: { mode: Mode; report?: Api['JudgingReport']; error?: string } | undefined =
    $state.raw();
  let isUnseen = $state(false);
  const isRunning = $derived(last !== undefined && !last.report && !last.error);

  async function run(mode: Mode) {
    shown = mode;
    if (isRunning) return;
    [last, isUnseen] = [{ mode }, false];
    try {
      const input = mode === 'own' ? solution.typed.value.input.replace(/\n?$/, '\n') : undefined;
      const body = { ...(await solution.program()), input };
      const report = await unwrap(
        api.POST('/api/v1/contests/{contest}/trials', { ...contest.requestOptions, body }),
      );
      last = { mode, report };
    } catch (error) {
      last = { mode, error: messageOf(error) };
    }
    isUnseen = shown !== mode;
  }

  function open(mode: Mode) {
    // A result that the team has seen may be of code that has changed since.
    if (!isRunning && !isUnseen) last = undefined;
    if (last?.mode === mode) isUnseen = false;
    shown = mode;
  }
</script>

<div class="row">
  {#if material?.samples.length}
    <Button small icon={Play} busy={isRunning} onclick={() => void run('samples')}>
      {t.trial.samples}
    </Button>
  {/if}
  {#if !problem.is_interactive}
    <Button small icon={Keyboard} onclick={() => open('own')}>{t.trial.own}</Button>
  {/if}
  {#if last && isUnseen}
    {@const { mode } = last}
    <Button small kind="primary" onclick={() => open(mode)}>{t.trial.result}</Button>
  {/if}
</div>

{#if shown}
  <Dialog title={t.trial.title} wide onclose={() => (shown = undefined)}>
    <p class="muted">{t.trial.hint}</p>
    {#if shown === 'own'}
      <Form action={t.trial.run} onsubmit={() => run('own')}>
        <TextField
          label={t.trial.input}
          rows={5}
          literal
          bind:value={
            () => solution.typed.value.input,
            (input) => solution.typed.change({ input: input ?? '' })
          }
        />
      </Form>
    {/if}
    {#if isRunning}
      <p><Badge tone="info" icon={LoaderCircle} spins>{strings.progress.running}</Badge></p>
    {:else if last?.mode === shown && last.report}
      <TrialReport report={last.report} samples={shown === 'own' ? undefined : material?.samples} />
    {:else if last?.mode === shown}
      <Notice tone="bad">{last.error}</Notice>
    {/if}
  </Dialog>
{/if}
