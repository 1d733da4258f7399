<!-- The tab for time, memory and size limits. -->
<script lang="ts">
  import { Button, Card, Form, NumberField, Select } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { KIB, MIB, SECOND } from '$lib/format';
  import { Plus, Trash } from '$lib/icons';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import { common } from '../text';
  import type { Editing } from './editing';
  import { t as all } from './text';

  let { view, save }: Editing = $props();

  const t = all.limits;
  const contest = getJuryContest();
  const limits = $state(copyOf(() => view.content.limits));
  const seconds = { unit: SECOND, fractions: true, min: 0 };
  const mebibytes = { unit: MIB, fractions: true, min: 0 };
  const optional = { optional: true, placeholder: t.usual };
  const languages = $derived([
    [null, t.anyLanguage] as const,
    ...(contest.languages.value ?? []).map((it) => [it.id, it.name] as const),
  ]);
</script>

<Card>
  <Form onsubmit={() => save({ kind: 'limits', limits })}>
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
        icon={Plus}
        onclick={() => limits.overrides.push({ language: null, time_ms: null, memory_bytes: null })}
      >
        {t.addOverride}
      </Button>
    </div>
    <details>
      <summary>{common.advanced}</summary>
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
    </details>
  </Form>
</Card>
