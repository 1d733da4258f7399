<!-- One numbered item of a checklist. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { Check } from '$lib/icons';
  import { common } from '../text';

  interface Props {
    number: number;
    title: string;
    hint: string;
    isDone?: boolean;
    actions?: Snippet;
    children?: Snippet;
  }

  let { number, title, hint, isDone, actions, children }: Props = $props();
</script>

<li class="stack tight">
  <div class="row line">
    <span class="disc tone-{isDone ? 'good' : 'neutral'}">
      {#if isDone}<Check size={16} strokeWidth={3} /><span class="sr-only">
          {common.done}
        </span>{:else}{number}{/if}
    </span>
    <div class="text">
      <h3>{title}</h3>
      <p class="muted small">{hint}</p>
    </div>
    <div class="row">{@render actions?.()}</div>
  </div>
  {@render children?.()}
</li>

<style>
  .line {
    column-gap: var(--space-3);
    padding-block: var(--space-1);
  }

  .text {
    flex: 1 1 12rem;
  }

  .disc {
    display: grid;
    place-items: center;
    width: 2rem;
    height: 2rem;
    border-radius: 50%;
    background: var(--wash);
    color: var(--ink);
    font-weight: 650;
  }
</style>
