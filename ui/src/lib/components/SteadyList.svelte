<!-- A live list whose rows do not move under the pointer. -->
<script lang="ts" generics="Item">
  import type { Snippet } from 'svelte';
  import { Steady } from './steady.svelte';

  interface Props {
    items: Item[];
    key: (item: Item) => unknown;
    row: Snippet<[Item]>;
    /** Shown while there are no items. */
    empty?: Snippet;
  }

  let { items, key, row, empty }: Props = $props();

  const steady = new Steady(
    () => items,
    (item) => key(item),
  );

  /** Notes a row's height, which the row keeps once it has left, whatever it then holds. */
  function measure(row: HTMLElement) {
    const resizes = new ResizeObserver(() => {
      if (!row.inert) row.style.setProperty('--row-height', `${row.offsetHeight}px`);
    });
    resizes.observe(row);
    return () => resizes.disconnect();
  }
</script>

<ul class="plain divided" {@attach steady.follow}>
  {#each steady.rows as { item, key, isGone } (key)}
    <li inert={isGone} aria-hidden={isGone || undefined} {@attach measure}>{@render row(item)}</li>
  {/each}
</ul>
{#if items.length === 0}{@render empty?.()}{/if}

<style>
  li[inert] {
    height: var(--row-height);
    overflow: hidden;
  }
</style>
