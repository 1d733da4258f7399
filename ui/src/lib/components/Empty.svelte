<!-- What a list shows when it has no items. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Icon } from '../design/tone';

  interface Props {
    icon: Icon;
    title: string;
    /** What to do next. */
    hint?: string;
    children?: Snippet;
  }

  let { icon: Shown, title, hint, children }: Props = $props();
</script>

<div class="empty">
  <span class="disc"><Shown size={22} /></span>
  <strong>{title}</strong>
  {#if hint}<p class="muted">{hint}</p>{/if}
  {#if children}<div class="row">{@render children()}</div>{/if}
</div>

<style>
  .empty {
    display: grid;
    justify-items: center;
    gap: var(--space-1);
    padding: var(--space-6) var(--space-4);
    text-align: center;
  }

  .disc {
    display: grid;
    place-items: center;
    width: 3rem;
    height: 3rem;
    margin-bottom: var(--space-2);
    border-radius: 50%;
    background: var(--accent-soft);
    color: var(--accent);
  }

  strong {
    font-size: var(--text-lg);
  }

  p {
    max-width: 28rem;
    text-wrap: balance;
  }

  .row {
    justify-content: center;
    margin-top: var(--space-3);
  }
</style>
