<!-- A panel with an optional heading and actions. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    title?: string;
    hint?: string;
    /** Removes the padding, for a table or a list that has its own. */
    flush?: boolean;
    actions?: Snippet;
    children: Snippet;
  }

  let { title, hint, flush, actions, children }: Props = $props();
</script>

<section class="card" aria-label={title}>
  {#if title}
    <header class="row spread">
      <div class="heading">
        <h2>{title}</h2>
        {#if hint}<p class="muted small">{hint}</p>{/if}
      </div>
      {#if actions}<div class="row">{@render actions()}</div>{/if}
    </header>
  {/if}
  <div class={flush ? 'flush' : 'body stack'}>{@render children()}</div>
</section>

<style>
  .card {
    min-width: 0;
    border: 1px solid var(--line);
    border-radius: var(--radius-lg);
    background: var(--surface);
    box-shadow: var(--shadow);
  }

  header {
    min-height: 3.25rem;
    padding: var(--space-2) var(--space-4);
    border-bottom: 1px solid var(--line);
  }

  .heading {
    flex: 1 1 8rem;
    padding-block: var(--space-1);
    overflow-wrap: anywhere;
  }

  .body {
    padding: var(--space-4);
  }

  .flush {
    overflow: clip;
    border-radius: calc(var(--radius-lg) - 1px);
  }

  header + .flush {
    border-top-left-radius: 0;
    border-top-right-radius: 0;
  }

  @media print {
    .card {
      border: 0;
      box-shadow: none;
    }

    .body,
    header {
      padding: 0;
    }

    .flush {
      overflow: visible;
    }
  }
</style>
