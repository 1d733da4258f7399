<!-- Runs the team's solution on the samples or on its own input, without submitting. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import { Button, Dialog, Form, Output, TextField, VerdictBadge } from '$lib/components';
  import { Keyboard, Play } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getTeamContest } from '../team-contest.svelte';
  import TestResult from '../submissions/TestResult.svelte';
  import { t } from '../text';
  import type { Solution } from './solution.svelte';

  interface Props {
    problem: Api['ProblemView'];
    material: Api['Material'] | undefined;
    solution: Solution;
  }

  let { problem, material, solution }: Props = $props();

  const contest = getTeamContest();
  let mode: 'samples' | 'own' | undefined = $state();
  let report: Api['JudgingReport'] | undefined = $state.raw();

  async function run(input?: string) {
    report = undefined;
    const body = { ...(await solution.request()), input };
    report = await unwrap(
      api.POST('/api/v1/contests/{contest}/trials', { ...contest.requestOptions, body }),
    );
    mode ??= input === undefined ? 'samples' : 'own';
  }

  function openOwn() {
    report = undefined;
    mode = 'own';
  }
</script>

<div class="row">
  {#if material?.samples.length}<Button small icon={Play} onclick={() => run()}>
      {t.trial.samples}
    </Button>{/if}
  {#if !problem.is_interactive}<Button small icon={Keyboard} onclick={openOwn}>
      {t.trial.own}
    </Button>{/if}
</div>

{#if mode}
  <Dialog title={t.trial.title} wide onclose={() => (mode = undefined)}>
    <p class="muted">{t.trial.hint}</p>
    {#if mode === 'own'}
      <Form
        action={t.trial.run}
        onsubmit={() => run(solution.draft.value.input.replace(/\n?$/, '\n'))}
      >
        <TextField
          label={t.trial.input}
          rows={5}
          literal
          bind:value={
            () => solution.draft.value.input,
            (input) => solution.draft.change({ input: input ?? '' })
          }
        />
      </Form>
    {/if}
    {#if report?.verdict === 'CE'}
      <p><VerdictBadge verdict="CE" /> {report.message}</p>
      <Output title={strings.report.compiler} text={report.compile_log} />
    {:else if report}
      {#each report.tests as test, index (index)}
        {#if mode === 'own'}
          <TestResult title={t.trial.input} {test} isUnchecked isOpen />
        {:else}
          <TestResult
            title={strings.statement.sample(index + 1)}
            {test}
            sample={material?.samples[index]}
            isOpen
          />
        {/if}
      {/each}
    {/if}
  </Dialog>
{/if}
