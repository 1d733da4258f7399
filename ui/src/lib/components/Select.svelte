<!-- A labelled drop-down list. -->
<script lang="ts" generics="Value">
  import Field, { type Labelled } from './Field.svelte';

  interface Props extends Labelled {
    value: Value;
    options: (readonly [Value, string])[];
    required?: boolean;
    disabled?: boolean;
  }

  let { label, hint, bare, value = $bindable(), options, ...rest }: Props = $props();
</script>

<Field {label} {hint} {bare}>
  {#snippet children(control)}
    <select {...control} {...rest} bind:value>
      {#each options as [option, text] (option)}<option value={option}>{text}</option>{/each}
    </select>
  {/snippet}
</Field>
