<!-- A group of checkboxes that edits a list of values. -->
<script lang="ts" generics="Value">
  import Checkbox from './Checkbox.svelte';

  interface Props {
    label: string;
    hint?: string;
    options: (readonly [Value, string])[];
    chosen: Value[] | undefined;
  }

  let { label, hint, options, chosen = $bindable() }: Props = $props();

  function choose(option: Value, isChosen: boolean | undefined) {
    const others = (chosen ?? []).filter((it) => it !== option);
    chosen = isChosen ? [...others, option] : others;
  }
</script>

<fieldset>
  <legend>{label}</legend>
  <div class="options">
    {#each options as [option, text] (option)}
      <Checkbox
        label={text}
        bind:checked={() => chosen?.includes(option) ?? false, (on) => choose(option, on)}
      />
    {/each}
  </div>
  {#if hint}<p class="muted small">{hint}</p>{/if}
</fieldset>

<style>
  .options {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(11.5rem, 1fr));
    gap: var(--space-2) var(--space-3);
    max-height: 11rem;
    margin: -4px;
    padding: 4px;
    overflow-y: auto;
  }

  p {
    margin-top: var(--space-2);
  }
</style>
