<!-- A dialog that selects submissions and starts a rejudge. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Checkbox, Choices, Dialog, Notice, SpanField, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { followResults } from '$lib/results.svelte';
  import { go } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import { t as submissions } from '../submissions/text';
  import Skipped from './Skipped.svelte';
  import { t } from './text';

  interface Props {
    selection?: Partial<Api['Selection']>;
    /** For a selection of one submission: who set its verdict by hand, and why. */
    ruling?: string | null;
    onclose: () => void;
  }

  let { selection: preset = {}, ruling, onclose }: Props = $props();

  const contest = getJuryContest();
  const given = copyOf(() => preset);
  const isSingle = given.submissions?.length === 1;
  const draft = new Draft(`rejudge:${contest.id}:${JSON.stringify(given)}`, {
    selection: given,
    options: { reason: '', is_full: isSingle, runs_all_tests: false, applies_itself: isSingle },
  });
  const { selection, options } = draft.value;
  const isNarrowed = Object.entries(selection).some(
    ([name, value]) => name !== 'problems' && (Array.isArray(value) ? value.length > 0 : value),
  );
  /** Replacing a ruling is asked for anew each time, and again if another ruling takes its place. */
  let replaced: string | undefined = $state();
  const includesOverridden = $derived(replaced === (ruling ?? ''));
  const replace = (isOn?: boolean) => (replaced = isOn ? (ruling ?? '') : undefined);
  const body = $derived({
    ...$state.snapshot(selection),
    includes_overridden: includesOverridden,
  } as Api['Selection']);

  const selected = followResults(contest.id, () =>
    unwrap(
      api.POST('/api/v1/contests/{contest}/rejudges/selection', {
        ...contest.requestOptions,
        body,
      }),
    ),
  );
  const grader = new Resource(() => (isSingle ? undefined : unwrap(api.GET('/api/v1/grader'))));
  const machines = $derived([...new Set(grader.value?.machines.map((it) => it.info.name))]);

  async function start() {
    const { number } = await unwrap(
      api.POST('/api/v1/contests/{contest}/rejudges', {
        ...contest.requestOptions,
        body: { selection: body, ...options },
      }),
    );
    if (!isSingle || !options.applies_itself) go(juryLink('rejudges', number));
  }
</script>

<Dialog
  title={t.title}
  wide={!isSingle}
  action={t.start}
  disabled={selected.value?.count === 0}
  {draft}
  onsubmit={start}
  {onclose}
>
  {#if !isSingle}
    <div aria-live="polite">
      <Notice>
        {selected.value
          ? t.selected(selected.value.count, selected.value.skipped.length)
          : strings.loading}
      </Notice>
    </div>
    <Choices
      label={t.problems}
      hint={t.noneIsAll}
      options={contest.problemOptions}
      bind:chosen={selection.problems}
    />
    <details open={isNarrowed}>
      <summary>{t.narrow}</summary>
      <div class="stack">
        <Choices
          label={t.verdicts}
          options={optionsOf(strings.verdicts)}
          bind:chosen={selection.verdicts}
        />
        <Choices
          label={t.languages}
          options={contest.languageOptions}
          bind:chosen={selection.languages}
        />
        <Choices
          label={submissions.standing}
          options={optionsOf({ official: submissions.official, ...strings.standings })}
          bind:chosen={selection.standings}
        />
        <Choices label={t.teams} options={contest.teamOptions} bind:chosen={selection.teams} />
        <Choices
          label={t.machines}
          hint={t.machinesHint}
          options={machines.map((it) => [it, it])}
          bind:chosen={selection.runners}
        />
        <div class="columns fields">
          <SpanField label={t.from} optional bind:value={selection.from} />
          <SpanField label={t.to} optional bind:value={selection.to} />
        </div>
        <div class="stack tight">
          {#each optionsOf(t.only) as [mark, label] (mark)}
            <Checkbox
              {label}
              bind:checked={() => !!selection[mark], (isOn) => (selection[mark] = isOn || null)}
            />
          {/each}
          <Checkbox label={t.overridden} bind:checked={() => includesOverridden, replace} />
        </div>
      </div>
    </details>
  {:else if ruling}
    <Checkbox
      label={t.replacesRuling}
      hint={ruling}
      bind:checked={() => includesOverridden, replace}
    />
  {/if}
  <TextField label={t.reason} bind:value={options.reason} />
  <div class="stack tight">
    <Checkbox label={t.isFull} hint={t.isFullHint} bind:checked={options.is_full} />
    <Checkbox label={t.runsAll} bind:checked={options.runs_all_tests} />
    <Checkbox
      label={t.appliesItself}
      hint={t.appliesItselfHint}
      bind:checked={options.applies_itself}
    />
  </div>
  {#if selected.value}
    {#if selected.value.paused > 0}<Notice tone="warn">
        {t.paused(selected.value.paused)}
      </Notice>{/if}
    <Skipped skipped={selected.value.skipped} />
  {/if}
</Dialog>
