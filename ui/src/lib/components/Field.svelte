<!-- Puts a label and a hint around a form control. -->
<script lang="ts" module>
  export interface Labelled {
    label: string;
    hint?: string;
    /** Hides the label from all but screen readers. */
    bare?: boolean;
  }
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';

  type Control = Snippet<[{ id: string; 'aria-describedby'?: string }]>;

  let { label, hint, bare, children }: Labelled & { children: Control } = $props();

  const id = $props.id();
</script>

<div class="field">
  <label for={id} class={{ 'sr-only': bare }}>{label}</label>
  {@render children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
  {#if hint}<p id="{id}-hint" class="muted small">{hint}</p>{/if}
</div>

<style>
  .field {
    position: relative;
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    min-width: 0;
  }

  label {
    font-weight: 550;
  }
</style>
