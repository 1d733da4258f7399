<!-- The tab for time, memory and size limits. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Card, Form, NumberField, Select } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { formatBytes, formatMillis, KIB, MIB, SECOND } from '$lib/format';
  import { Plus, Trash } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import { ifChanged, type Editing } from './editing';
  import { t as all } from './text';

  let { view, save, draftName }: Editing = $props();

  const t = all.limits;
  const contest = getJuryContest();
  const describeOverride = ({ language, time_ms, memory_bytes }: Api['LimitOverride']) =>
    [
      language ? contest.languageName(language) : t.anyLanguage,
      time_ms && formatMillis(time_ms),
      memory_bytes && formatBytes(memory_bytes),
    ]
      .filter(Boolean)
      .join(' · ');
  const draft = new Draft(
    copyOf(() => draftName('limits')),
    () => view.content.limits,
    {
      time_ms: [t.time, formatMillis],
      memory_bytes: [t.memory, formatBytes],
      output_bytes: [t.output, formatBytes],
      source_bytes: [t.source, formatBytes],
      compile_time_ms: [t.compile, formatMillis],
      compile_memory_bytes: [t.compileMemory, formatBytes],
      checker_time_ms: [t.checkerTime, formatMillis],
      checker_memory_bytes: [t.checkerMemory, formatBytes],
      checker_output_bytes: [t.checkerOutput, formatBytes],
      overrides: [
        t.overrides,
        (all: Api['LimitOverride'][]) => all.map(describeOverride).join('\n'),
      ],
    },
  );
  const limits = $derived(draft.value);
  const seconds = { unit: SECOND, fractions: true, min: 0 };
  const mebibytes = { unit: MIB, fractions: true, min: 0 };
  const optional = { optional: true, placeholder: t.usual };
  const languages = $derived([
    [null, t.anyLanguage] as const,
    ...(contest.languages.value ?? []).map((it) => [it.id, it.name] as const),
  ]);
</script>

<Card>
  <Form {draft} onsubmit={() => save(view, ...ifChanged(draft, { kind: 'limits', limits }))}>
    <div class="columns fields">
      <NumberField label={t.time} hint={t.timeHint} {...seconds} bind:value={limits.time_ms} />
      <NumberField label={t.memory} {...mebibytes} bind:value={limits.memory_bytes} />
      <NumberField label={t.output} {...mebibytes} bind:value={limits.output_bytes} />
    </div>
    {#each limits.overrides as override, index (override)}
      <fieldset class="framed">
        <legend>{t.overrides}</legend>
        <div class="columns fields">
          <Select label={strings.language} options={languages} bind:value={override.language} />
          <NumberField label={t.time} {...seconds} {...optional} bind:value={override.time_ms} />
          <NumberField
            label={t.memory}
            {...mebibytes}
            {...optional}
            bind:value={override.memory_bytes}
          />
        </div>
        <div>
          <Button small kind="quiet" icon={Trash} onclick={() => limits.overrides.splice(index, 1)}>
            {common.remove}
          </Button>
        </div>
      </fieldset>
    {/each}
    <div>
      <Button
        small
        repeats
        icon={Plus}
        onclick={() => limits.overrides.push({ language: null, time_ms: null, memory_bytes: null })}
      >
        {t.addOverride}
      </Button>
    </div>
    <details>
      <summary>{common.advanced}</summary>
      <div class="stack">
        <div class="columns fields">
          <NumberField
            label={t.source}
            unit={KIB}
            fractions
            min={0}
            {...optional}
            bind:value={limits.source_bytes}
          />
          <NumberField
            label={t.compile}
            {...seconds}
            {...optional}
            bind:value={limits.compile_time_ms}
          />
          <NumberField
            label={t.compileMemory}
            {...mebibytes}
            {...optional}
            bind:value={limits.compile_memory_bytes}
          />
        </div>
        <div class="columns fields">
          <NumberField label={t.checkerTime} {...seconds} bind:value={limits.checker_time_ms} />
          <NumberField
            label={t.checkerMemory}
            {...mebibytes}
            bind:value={limits.checker_memory_bytes}
          />
          <NumberField
            label={t.checkerOutput}
            {...mebibytes}
            {...optional}
            bind:value={limits.checker_output_bytes}
          />
        </div>
      </div>
    </details>
  </Form>
</Card>
