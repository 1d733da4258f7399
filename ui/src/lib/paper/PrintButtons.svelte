<!-- The buttons that print the page, or save it as a PDF. A browser's print dialog does both. -->
<script lang="ts">
  import { Button, toast } from '../components';
  import { isDesktop, savePageAsPdf, showInFolder } from '../desktop';
  import { t as desktop } from '../desktop/text';
  import { FileText, Printer } from '../icons';
  import { strings } from '../text';
  import { printWhenDrawn, whenDrawn } from './printing.svelte';

  interface Props {
    kind?: 'plain' | 'primary';
    /** Can stop the printing, by throwing. */
    before?: () => Promise<void>;
  }

  let { kind = 'primary', before }: Props = $props();

  async function save() {
    await whenDrawn();
    const path = await savePageAsPdf();
    if (!path) return;
    const action = { label: desktop.showInFolder, run: () => showInFolder(path) };
    toast(strings.paper.savedAs(path), { action });
  }

  async function print() {
    await before?.();
    await printWhenDrawn();
  }
</script>

{#if isDesktop}<Button icon={FileText} onclick={save}>{strings.paper.savePdf}</Button>{/if}
<Button {kind} icon={Printer} onclick={print}>{strings.paper.print}</Button>
