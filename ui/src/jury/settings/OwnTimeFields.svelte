<!-- The settings that give each team its own time. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Checkbox, SpanField } from '$lib/components';
  import { HOUR } from '$lib/format';
  import { t } from './text';

  interface Props {
    value: Api['OwnTime'] | null | undefined;
    duration: number;
  }

  let { value = $bindable(), duration }: Props = $props();

  const turn = (isOn?: boolean) =>
    (value = isOn ? { length: Math.min(HOUR, duration || HOUR), is_self_started: true } : null);
</script>

<Checkbox label={t.ownTime.on} hint={t.ownTime.hint} bind:checked={() => !!value, turn} />
{#if value}
  <SpanField
    label={t.ownTime.length}
    hint={value.length >= duration ? t.ownTime.tooLong : t.ownTime.lengthHint}
    bind:value={value.length}
  />
  <Checkbox label={t.ownTime.self} hint={t.ownTime.selfHint} bind:checked={value.is_self_started} />
{/if}
