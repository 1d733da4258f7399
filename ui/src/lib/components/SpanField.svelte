<!-- A labelled input for a length of time, as H:MM or H:MM:SS. -->
<script lang="ts">
  import { formatSpan, parseSpan } from '../format';
  import { strings } from '../text';
  import Field, { type Labelled } from './Field.svelte';

  interface Props extends Labelled {
    /** In milliseconds. */
    value: number | null | undefined;
    optional?: boolean;
  }

  let { label, hint, bare, value = $bindable(), optional }: Props = $props();

  let typed = $state('');
  const text = $derived(value == null || parseSpan(typed) === value ? typed : formatSpan(value));

  function read({ currentTarget: input }: { currentTarget: HTMLInputElement }) {
    typed = input.value;
    value = parseSpan(typed);
    input.setCustomValidity(value === undefined && typed !== '' ? strings.spanFormat : '');
  }
</script>

<Field {label} {hint} {bare}>
  {#snippet children(control)}
    <input
      {...control}
      class="figures"
      placeholder="H:MM:SS"
      required={!optional}
      value={text}
      oninput={read}
    />
  {/snippet}
</Field>
