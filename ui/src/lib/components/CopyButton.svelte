<!-- A button that copies a text to the clipboard. -->
<script lang="ts">
  import { copyText } from '../clipboard';
  import { Check, Copy } from '../icons';
  import { strings } from '../text';
  import Button from './Button.svelte';

  let { text, what }: { text: string; what: string } = $props();

  let copied = $state(false);

  function copy() {
    if (!copyText(text)) throw new Error(strings.copyFailed);
    copied = true;
    setTimeout(() => (copied = false), 1500);
  }
</script>

<Button
  kind="quiet"
  small
  icon={copied ? Check : Copy}
  label={copied ? strings.copied : strings.copy(what)}
  onclick={copy}
/>
