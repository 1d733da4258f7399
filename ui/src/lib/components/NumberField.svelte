<!-- A labelled input for a number. -->
<script lang="ts">
  import Field, { type Labelled } from './Field.svelte';

  interface Props extends Labelled {
    value: number | null | undefined;
    /** The value is divided by this for display: with 1000, milliseconds are shown as seconds. */
    unit?: number;
    min?: number;
    max?: number;
    fractions?: boolean;
    optional?: boolean;
    placeholder?: string;
  }

  let {
    label,
    hint,
    bare,
    value = $bindable(),
    unit = 1,
    fractions,
    optional,
    ...rest
  }: Props = $props();

  function write(typed: number | null) {
    value = typed === null || unit === 1 ? typed : Math.round(typed * unit);
  }
</script>

<Field {label} {hint} {bare}>
  {#snippet children(control)}
    <input
      {...control}
      {...rest}
      type="number"
      step={fractions ? 'any' : 1}
      required={!optional}
      bind:value={() => (value == null ? null : value / unit), write}
    />
  {/snippet}
</Field>
