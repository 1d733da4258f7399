<!-- A program's text, read-only, with line numbers and syntax colours. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Token } from './syntax';

  interface Props {
    text: string;
    mode: string;
    label: string;
    /** Whether to highlight a line. Lines count from 1. */
    marks?: (line: number) => boolean;
    /** What to show below a line. */
    below?: Snippet<[number]>;
    /** Makes each line's number a button for the pointer. */
    pick?: { label: (line: number) => string; run: (line: number) => void };
  }

  let { text, mode, label, marks, below, pick }: Props = $props();

  /** A longer source is drawn as one block, without line numbers. */
  const MAX_NUMBERED_LINES = 5000;

  let syntax: typeof import('./syntax') | undefined = $state.raw();
  // If the highlighter cannot be loaded, the source is shown without colours.
  import('./syntax').then((loaded) => (syntax = loaded)).catch(() => undefined);

  const source = $derived(text.replace(/\r\n?/g, '\n').replace(/\n$/, ''));
  const lines: Token[][] = $derived(
    syntax?.coloredLines(source, mode) ?? source.split('\n').map((line) => [{ text: line }]),
  );
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling element needs keyboard focus) -->
<div class="source mono" role="group" aria-label={label} tabindex="0">
  {#if lines.length > MAX_NUMBERED_LINES}
    <pre>{source}</pre>
  {:else}
    <div class="lines">
      {#each lines as line, index (index)}
        <div class={['line', { marked: marks?.(index + 1) }]} data-number={index + 1}>
          {#if pick}<button
              type="button"
              tabindex="-1"
              aria-label={pick.label(index + 1)}
              onclick={() => pick.run(index + 1)}
            ></button>{/if}{#each line as token, place (place)}<span style:color={token.color}>
              {token.text}
            </span>{:else}<br />{/each}
        </div>
        {@render below?.(index + 1)}
      {/each}
    </div>
  {/if}
</div>

<style>
  .source {
    max-height: var(--source-height, 40rem);
    overflow: auto;
    line-height: 1.6;
    tab-size: 4;
    outline-offset: -2px;
  }

  pre {
    padding: var(--space-3);
  }

  .lines {
    width: max-content;
    min-width: 100%;
    padding-block: var(--space-2);
  }

  button {
    position: absolute;
    inset: 0 auto 0 0;
    width: 4.25em;
    padding: 0;
    border: 0;
    border-radius: var(--radius);
    background: none;
    font: inherit;
    cursor: pointer;

    &:hover {
      box-shadow: inset 0 0 0 1px var(--accent);
    }
  }

  .line {
    position: relative;
    padding-right: var(--space-4);
    white-space: pre;

    &::before {
      content: attr(data-number);
      display: inline-block;
      width: 3.5em;
      margin-right: 1.25em;
      color: var(--muted);
      text-align: right;
    }
  }

  .marked {
    background: var(--warn-soft);
    box-shadow: inset 3px 0 var(--warn);
  }
</style>
