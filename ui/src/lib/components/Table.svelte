<!-- A table with one row for each item. -->
<script lang="ts" module>
  /**
   * A heading, or a heading and its column's classes. The class `quiet` hides the heading from all
   * but screen readers.
   */
  export type Column = string | [heading: string, classes: string] | false;
</script>

<script lang="ts" generics="Item">
  import type { Snippet } from 'svelte';
  import { RowWindow } from './rows.svelte';

  interface Props {
    label: string;
    columns: Column[];
    items: Item[];
    key?: (item: Item) => unknown;
    /** Keeps each row to one line, and draws only those near the screen. */
    long?: boolean;
    /** The cells of one row. */
    row: Snippet<[Item, number]>;
  }

  let { label, columns, items, key, long, row }: Props = $props();

  const rows = new RowWindow(() => (long ? items.length : 0));
  const shown = $derived(long ? items.slice(rows.start, rows.end) : items);
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling element needs keyboard focus) -->
<div class="scroller" tabindex="0">
  <table class={['table', { long }]} aria-label={label} aria-rowcount={items.length + 1}>
    <thead>
      <tr aria-rowindex="1">
        {#each columns as column, index (index)}
          {#if column}
            {@const [heading, classes] = typeof column === 'string' ? [column, ''] : column}
            <th scope="col" class={classes}>
              <span class={{ 'sr-only': classes.includes('quiet') }}>{heading}</span>
            </th>
          {/if}
        {/each}
      </tr>
    </thead>
    <tbody {@attach long && rows.follow}>
      {#if long}<tr class="gap" aria-hidden="true" style:height={rows.above}></tr>{/if}
      {#each shown as item, index (key ? key(item) : rows.start + index)}
        <tr aria-rowindex={rows.start + index + 2}>{@render row(item, rows.start + index)}</tr>
      {/each}
      {#if long}<tr class="gap" aria-hidden="true" style:height={rows.below}></tr>{/if}
    </tbody>
  </table>
</div>

<style>
  .scroller {
    outline-offset: -2px;
  }

  .long {
    overflow-anchor: none;

    tbody :global(:is(td, th)) {
      max-width: var(--widest, 18rem);
      height: 2.75rem;
      padding-block: 0;
      overflow: hidden;
      text-overflow: ellipsis;
      white-space: nowrap;
    }
  }

  .table tbody .gap {
    border: 0;
  }
</style>
