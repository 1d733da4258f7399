<!-- A row of tabs above the current tab's content. -->
<script lang="ts" generics="Id extends string">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    tabs: (readonly [Id, string])[];
    current: Id;
    children: Snippet;
  }

  let { label, tabs, current = $bindable(), children }: Props = $props();

  const id = $props.id();

  function move(event: KeyboardEvent, from: number) {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    const next = step && tabs.at((from + step) % tabs.length);
    if (!next) return;
    current = next[0];
    document.getElementById(`${id}-${next[0]}`)?.focus();
  }
</script>

<div class="stack">
  <div class="tabs" role="tablist" aria-label={label}>
    {#each tabs as [tab, text], index (tab)}
      <button
        type="button"
        role="tab"
        id="{id}-{tab}"
        aria-selected={tab === current}
        tabindex={tab === current ? 0 : -1}
        onclick={() => (current = tab)}
        onkeydown={(event) => move(event, index)}
      >
        {text}
      </button>
    {/each}
  </div>
  <div class="stack" role="tabpanel" aria-labelledby="{id}-{current}">{@render children()}</div>
</div>

<style>
  .tabs {
    display: flex;
    overflow-x: auto;
    box-shadow: inset 0 -1px var(--line);
  }

  button {
    padding: var(--space-2) var(--space-3);
    border: 0;
    border-bottom: 2px solid transparent;
    background: none;
    color: var(--muted);
    font-weight: 550;
    white-space: nowrap;
    outline-offset: -2px;

    &:hover {
      color: var(--text);
    }

    &[aria-selected='true'] {
      border-color: var(--accent);
      color: var(--accent);
    }
  }
</style>
