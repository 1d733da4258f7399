<!-- An input for a date and time, in the browser's time zone. -->
<script lang="ts">
  import { Field } from '$lib/components';
  import { formatMoment, MINUTE } from '$lib/format';

  let { label, value = $bindable() }: { label: string; value: number | undefined } = $props();

  const local = (moment: number) =>
    new Date(moment - new Date(moment).getTimezoneOffset() * MINUTE).toISOString().slice(0, 16);
  let text = $state(value === undefined ? '' : local(value));

  $effect(() => {
    value = Date.parse(text) || undefined;
  });
</script>

<Field {label} hint={value === undefined ? undefined : formatMoment(value)}>
  {#snippet children(control)}<input
      {...control}
      type="datetime-local"
      required
      bind:value={text}
    />{/snippet}
</Field>
