<!-- A PDF's pages, each as a picture that fits on one sheet. -->
<script lang="ts" module>
  /** PDFs are drawn in turn, since each takes a worker and much memory. */
  let last: Promise<unknown> = Promise.resolve();

  function drawInTurn(url: string) {
    const pages = last.then(async () => (await import('./pdf-pages')).drawPages(url));
    last = pages.catch(() => undefined);
    return pages;
  }
</script>

<script lang="ts">
  import { messageOf, Notice } from '../components';
  import { strings } from '../text';

  let { url }: { url: string } = $props();

  const drawing = $derived(drawInTurn(url));

  $effect(() => {
    const drawn = drawing.catch(() => []);
    return () => void drawn.then((pages) => pages.forEach((it) => URL.revokeObjectURL(it.src)));
  });
</script>

{#await drawing}
  <p class="muted" aria-busy="true">{strings.loading}</p>
{:then pages}
  {#each pages as { src, widthPoints }, index (src)}
    <div>
      <img {src} alt={strings.statement.pdfPage(index + 1)} style:width="{widthPoints}pt" />
    </div>
  {/each}
{:catch error}
  <Notice tone="bad">{strings.statement.pdfFailed(messageOf(error))}</Notice>
{/await}

<style>
  div {
    break-inside: avoid;
  }

  /* The height leaves room for the problem's heading on Letter, the shorter paper. */
  img {
    display: block;
    max-width: 100%;
    max-height: 208mm;
    margin-inline: auto;
    background: #fff;
    object-fit: contain;
  }
</style>
