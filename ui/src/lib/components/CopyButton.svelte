<script lang="ts">
  import { copyText } from '../clipboard';
  import { Check, Copy } from '../icons';
  import { words } from '../text';
  import Button from './Button.svelte';

  let { text, what }: { text: string; what: string } = $props();

  let copied = $state(false);

  function copy() {
    if (!copyText(text)) throw new Error(words.copyFailed);
    copied = true;
    setTimeout(() => (copied = false), 1500);
  }
</script>

<Button
  kind="quiet"
  small
  icon={copied ? Check : Copy}
  label={copied ? words.copied : words.copy(what)}
  onclick={copy}
/>
