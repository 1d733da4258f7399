<!-- A block of preformatted text, with buttons to copy and download it. -->
<script lang="ts">
  import { strings } from '../text';
  import { Download } from '../icons';
  import Button from './Button.svelte';
  import CopyButton from './CopyButton.svelte';

  interface Props {
    title: string;
    text: string;
    /** The address of the whole file, if `text` may be only its beginning. */
    href?: string;
    /** A line to highlight, counted from 0. */
    marked?: number;
    wraps?: boolean;
  }

  let { title, text, href, marked, wraps }: Props = $props();

  const lines = $derived(text.match(/[^\n]*\n?/g) ?? []);
</script>

<figure>
  <figcaption>
    <span class="grow">{title}</span>
    {#if href}<Button
        kind="quiet"
        small
        icon={Download}
        label="{strings.download}: {title}"
        {href}
        download
      />{/if}
    <CopyButton {text} what={title} />
  </figcaption>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (a scrolling element needs keyboard focus) -->
  <pre class={{ typed: wraps }} tabindex="0">{#if text === ''}<i class="muted">{strings.nothing}</i
      >{:else if marked === undefined}{text}{:else}{lines.slice(0, marked).join('')}<mark
        >{lines[marked]}</mark
      >{lines.slice(marked + 1).join('')}{/if}</pre>
</figure>

<style>
  figure {
    display: flex;
    flex-direction: column;
    align-self: stretch;
    min-width: 0;
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: var(--radius);
    background: var(--surface);
  }

  figcaption {
    display: flex;
    align-items: center;
    padding: 1px 1px 1px var(--space-3);
    background: var(--sunken);
    color: var(--muted);
    font-size: var(--text-xs);
    font-weight: 600;
  }

  pre {
    flex: 1;
    max-height: 22rem;
    padding: var(--space-2) var(--space-3);
    overflow: auto;
    outline-offset: -2px;
  }

  mark {
    background: var(--bad-soft);
    color: var(--bad);
    font-weight: 700;
  }

  @media print {
    figure {
      display: block;
      overflow: visible;
    }

    figcaption {
      padding-block: var(--space-1);
      border-bottom: 1px solid var(--line);
      break-inside: avoid;
      break-after: avoid;
    }

    pre {
      max-height: none;
      overflow: visible;
      white-space: pre-wrap;
      overflow-wrap: anywhere;
    }
  }
</style>
