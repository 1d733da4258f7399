<!-- Shows a page that the server writes for paper, so that the window and commands print alike. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { Resource } from '$lib/api/resource.svelte';
  import { Button, Loaded, Notice, Page } from '$lib/components';
  import { Download, EyeOff } from '$lib/icons';
  import PrintButtons from '$lib/paper/PrintButtons.svelte';
  import { fetchPage, type PaperPage } from './page';
  import { t } from './text';

  interface Props {
    title: string;
    hint?: string;
    back: { href: string; label: string };
    /** The address of the export. */
    href: string;
    isFrozen: boolean;
    /** The fields that choose what is printed. */
    children: Snippet;
  }

  let { href, isFrozen, children: fields, ...heading }: Props = $props();

  const page = new Resource(() => fetchPage(href), ['audit', 'contests']);

  /** A shadow root keeps the console's styles out, and the page's styles in. */
  const show =
    ({ style, body }: PaperPage) =>
    (element: HTMLElement) => {
      const root = element.shadowRoot ?? element.attachShadow({ mode: 'open' });
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(style);
      root.adoptedStyleSheets = [sheet];
      root.innerHTML = body;
    };
</script>

<Page {...heading}>
  {#snippet actions()}
    {#if page.value}
      <Button icon={Download} download {href}>{t.download}</Button>
      <PrintButtons />
    {/if}
  {/snippet}
  <div class="stack screen-only">
    <div class="columns fields">{@render fields()}</div>
    {#if isFrozen}<Notice tone="warn" icon={EyeOff}>{t.secret}</Notice>{/if}
  </div>
  <Loaded resource={page}>
    {#snippet children(value)}
      <div class="handout" aria-busy={page.isLoading} {@attach show(value)}></div>
    {/snippet}
  </Loaded>
</Page>

<style>
  .fields {
    align-items: start;
  }

  @media print {
    div.handout {
      margin-top: 0;
    }
  }
</style>
