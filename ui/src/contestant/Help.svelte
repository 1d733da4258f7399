<!-- The contest's rules, the meaning of each verdict, the languages, and the script that submits. -->
<script lang="ts">
  import { Button, Card, Page, VerdictBadge } from '$lib/components';
  import { formatNumber, formatSpan, SECOND } from '$lib/format';
  import { Download } from '$lib/icons';
  import { VERDICTS } from '$lib/verdict';
  import { scoringText } from './rations/scoring';
  import { getTeamContest } from './team-contest.svelte';
  import { t } from './text';

  const contest = getTeamContest();
  const { settings, schedule, extra_time, freeze } = $derived(contest.view);
  const { rules, submit_gap, own_time, tokens, counted } = $derived(settings);

  const sentences = $derived([
    own_time
      ? t.sitting.help(formatSpan(own_time.length), formatSpan(schedule.duration))
      : t.help.duration(formatSpan(schedule.duration)),
    extra_time > 0 && t.help.extra(formatSpan(extra_time)),
    t.help.streams,
    ...(rules.kind === 'ioi'
      ? [scoringText(rules, counted)]
      : [
          t.help.icpc,
          t.help.timeFrom[rules.time_from],
          rules.penalty_minutes > 0 && t.help.penalty(rules.penalty_minutes),
          rules.compile_errors_cost ? t.help.compileErrorsCost : t.help.compileErrorsFree,
        ]),
    schedule.freeze > 0 && t.help.freeze(formatSpan(own_time ? freeze : schedule.freeze)),
    submit_gap > 0 && t.help.gap(submit_gap / SECOND),
    settings.max_submissions_per_problem &&
      t.rations.capPerProblem(settings.max_submissions_per_problem),
    settings.max_submissions && t.rations.cap(settings.max_submissions),
    ...(tokens
      ? [
          t.rations.help(tokens.initial, tokens.is_per_problem),
          tokens.gain > 0 && t.rations.gain(tokens.gain, formatSpan(tokens.interval)),
          tokens.max_held && t.rations.maxHeld(tokens.max_held),
          tokens.max_used && t.rations.maxUsed(tokens.max_used),
          tokens.gap > 0 && t.rations.gap(formatSpan(tokens.gap)),
        ]
      : []),
    settings.machine_rule !== 'any' && t.sitting.oneMachine,
  ]);
  const languages = $derived(
    contest.languages.value?.filter(
      (it) => settings.languages.length === 0 || settings.languages.includes(it.id),
    ) ?? [],
  );
</script>

<Page title={t.help.title}>
  <Card title={t.help.rules}>
    <ul class="stack tight rules">
      {#each sentences.filter(Boolean) as sentence (sentence)}<li>{sentence}</li>{/each}
    </ul>
  </Card>
  <Card title={t.help.verdicts} flush>
    <dl class="divided">
      {#each VERDICTS as verdict (verdict)}
        <div class="pair">
          <dt><VerdictBadge {verdict} /></dt>
          <dd>{t.explanations[verdict]}</dd>
        </div>
      {/each}
    </dl>
  </Card>
  <Card title={t.help.languages} flush>
    <dl class="divided">
      {#each languages as language (language.id)}
        <div class="pair">
          <dt><strong>{language.name}</strong></dt>
          <dd class="stack tight">
            <p>{language.version}</p>
            {#if language.time_factor !== 1 || language.memory_factor !== 1}
              <p>
                {t.help.factors(
                  formatNumber(language.time_factor),
                  formatNumber(language.memory_factor),
                )}
              </p>
            {/if}
            {#if language.compile_command}<p class="muted small">
                {t.help.compile}: <code class="typed">{language.compile_command}</code>
              </p>{/if}
            <p class="muted small">
              {t.help.run}: <code class="typed">{language.run_command}</code>
            </p>
          </dd>
        </div>
      {/each}
    </dl>
  </Card>
  <Card title={t.help.terminal}>
    <div class="stack tight">
      <p>{t.help.script}</p>
      <p><code class="typed">python3 submit.py a.cpp</code></p>
      <p><Button icon={Download} href="/api/v1/submit.py" download>submit.py</Button></p>
    </div>
  </Card>
</Page>

<style>
  .rules {
    padding-left: 1.25em;
  }

  .pair {
    display: grid;
    gap: var(--space-1) var(--space-4);
  }

  @media (min-width: 48rem) {
    .pair {
      grid-template-columns: 12rem 1fr;
    }
  }
</style>
