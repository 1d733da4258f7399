<!-- A dialog that selects submissions and starts a rejudge. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Checkbox, Choices, Dialog, Notice, SpanField, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { go } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import Skipped from './Skipped.svelte';
  import { t } from './text';

  interface Props {
    selection?: Partial<Api['Selection']>;
    /** Set when the selection is one submission whose verdict was set by hand. */
    isRuled?: boolean;
    onclose: () => void;
  }

  let { selection: given = {}, isRuled, onclose }: Props = $props();

  const contest = getJuryContest();
  const selection: Api['Selection'] = $state({
    submissions: [],
    problems: [],
    teams: [],
    languages: [],
    verdicts: [],
    runners: [],
    from: null,
    to: null,
    includes_overridden: false,
    ...copyOf(() => given),
  });
  const isSingle = selection.submissions?.length === 1;
  const isNarrowed = [selection.teams, selection.languages, selection.verdicts].some(
    (it) => it?.length,
  );
  const options = $state({
    reason: '',
    is_full: isSingle,
    runs_all_tests: false,
    applies_itself: isSingle,
  });

  const selected = new Resource(() =>
    unwrap(
      api.POST('/api/v1/contests/{contest}/rejudges/selection', {
        ...contest.requestOptions,
        body: $state.snapshot(selection),
      }),
    ),
  );
  const grader = new Resource(() => (isSingle ? undefined : unwrap(api.GET('/api/v1/grader'))));
  const machines = $derived([...new Set(grader.value?.machines.map((it) => it.info.name))]);

  async function start() {
    const { number } = await unwrap(
      api.POST('/api/v1/contests/{contest}/rejudges', {
        ...contest.requestOptions,
        body: { selection, ...options },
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
  onsubmit={start}
  {onclose}
>
  {#if !isSingle}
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
        <Choices label={t.teams} options={contest.teamOptions} bind:chosen={selection.teams} />
        <Choices
          label={t.machines}
          options={machines.map((it) => [it, it])}
          bind:chosen={selection.runners}
        />
        <div class="columns fields">
          <SpanField label={t.from} optional bind:value={selection.from} />
          <SpanField label={t.to} optional bind:value={selection.to} />
        </div>
        <Checkbox label={t.overridden} bind:checked={selection.includes_overridden} />
      </div>
    </details>
  {:else if isRuled}
    <Checkbox label={t.replacesRuling} bind:checked={selection.includes_overridden} />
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
    {#if !isSingle}<Notice>{t.selected(selected.value.count)}</Notice>{/if}
    <Skipped skipped={selected.value.skipped} />
  {/if}
</Dialog>
