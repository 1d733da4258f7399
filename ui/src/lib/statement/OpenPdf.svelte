<!-- The button that opens a PDF: in a new tab, or in a dialog in the desktop window, which has no tabs. -->
<script lang="ts">
  import { Button, Dialog } from '../components';
  import { isDesktop } from '../desktop';
  import { Download, FileText } from '../icons';
  import { strings } from '../text';

  let { title, href }: { title: string; href: string } = $props();

  let isOpen = $state(false);
</script>

{#if isDesktop}
  <Button icon={FileText} onclick={() => (isOpen = true)}>{strings.statement.openPdf}</Button>
{:else}
  <Button icon={FileText} {href} newTab>{strings.statement.openPdf}</Button>
{/if}

{#if isOpen}
  <Dialog {title} wide onclose={() => (isOpen = false)}>
    <iframe title={strings.statement.pdf} src="{href}#navpanes=0&view=FitH"></iframe>
    <div class="row"><Button icon={Download} {href} download>{strings.download}</Button></div>
  </Dialog>
{/if}

<style>
  iframe {
    width: 100%;
    height: calc(100vh - 13rem);
    border: 1px solid var(--line);
  }
</style>
