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
  import { Steady } from './steady.svelte';

  interface Props {
    label: string;
    columns: Column[];
    items: Item[];
    key?: (item: Item) => unknown;
    /** Keeps each row to one line, and draws only those near the screen. */
    long?: boolean;
    /** For a live list whose rows can be clicked: they do not move under the pointer. Needs `key`. */
    steady?: boolean;
    /** The cells of one row. */
    row: Snippet<[Item, number]>;
  }

  let { label, columns, items, key, long, steady, row }: Props = $props();

  const held = new Steady(
    () => (steady ? items : []),
    (item) => key?.(item),
  );
  const all = $derived(
    steady
      ? held.rows
      : items.map((item, index) => ({ item, key: key?.(item) ?? index, isGone: false })),
  );
  const rows = new RowWindow(() => (long ? all.length : 0));
  const shown = $derived(long ? all.slice(rows.start, rows.end) : all);
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling element needs keyboard focus) -->
<div class="scroller" tabindex="0">
  <table class={['table', { long }]} aria-label={label} aria-rowcount={all.length + 1}>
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
    <tbody {@attach long && rows.follow} {@attach steady && held.follow}>
      {#if long}<tr class="gap" aria-hidden="true" style:height={rows.above}></tr>{/if}
      {#each shown as { item, key, isGone }, index (key)}
        <tr aria-rowindex={rows.start + index + 2} inert={isGone} aria-hidden={isGone || undefined}>
          {@render row(item, rows.start + index)}
        </tr>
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

  @media print {
    .long tbody :global(:is(td, th)) {
      overflow: visible;
      white-space: normal;
    }
  }
</style>
