<!-- The rules by which teams get tokens. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Checkbox, NumberField, Notice, SpanField } from '$lib/components';
  import { MINUTE } from '$lib/format';
  import { t as all } from './text';

  interface Props {
    value: Api['TokenSupply'] | null | undefined;
    feedback: Api['Feedback'];
  }

  let { value = $bindable(), feedback }: Props = $props();

  const t = all.tokens;

  function turn(isOn?: boolean) {
    value = isOn
      ? {
          initial: 2,
          gain: 2,
          interval: 30 * MINUTE,
          gap: 0,
          max_held: null,
          max_used: null,
          is_per_problem: false,
        }
      : null;
  }
</script>

<Checkbox label={t.on} hint={t.hint} bind:checked={() => !!value, turn} />
{#if value}
  {#if feedback !== 'hidden'}
    <Notice tone={feedback === 'tests' ? 'warn' : 'info'}>{t.withFeedback[feedback]}</Notice>
  {/if}
  <div class="columns fields">
    <NumberField label={t.initial} min={0} bind:value={value.initial} />
    <NumberField
      label={t.maxHeld}
      min={1}
      optional
      placeholder={all.noLimit}
      bind:value={value.max_held}
    />
    <NumberField label={t.gain} min={0} bind:value={value.gain} />
    <SpanField label={t.interval} bind:value={value.interval} />
    <NumberField
      label={t.maxUsed}
      min={1}
      optional
      placeholder={all.noLimit}
      bind:value={value.max_used}
    />
    <SpanField label={t.gap} bind:value={value.gap} />
  </div>
  <Checkbox label={t.perProblem} bind:checked={value.is_per_problem} />
{/if}
