<!-- A checkbox with its label and hint. -->
<script lang="ts">
  import type { Labelled } from './Field.svelte';

  interface Props extends Labelled {
    checked: boolean | undefined;
    disabled?: boolean;
  }

  let { label, hint, bare, checked = $bindable(), disabled }: Props = $props();

  const id = $props.id();
</script>

<div class="check">
  <input {id} type="checkbox" aria-describedby={hint && `${id}-hint`} {disabled} bind:checked />
  <div class={{ 'sr-only': bare }}>
    <label for={id}>{label}</label>
    {#if hint}<p id="{id}-hint" class="muted small">{hint}</p>{/if}
  </div>
</div>

<style>
  .check {
    position: relative;
    display: flex;
    gap: var(--space-2);
  }

  input {
    margin-top: 0.16rem;
  }
</style>
