<!-- The dialog that `confirmThen` opens. -->
<script lang="ts">
  import { confirmation } from './confirm.svelte';
  import Dialog from './Dialog.svelte';

  function onclose() {
    const asked = confirmation.current;
    confirmation.current = undefined;
    asked?.onclose?.();
  }
</script>

{#if confirmation.current}
  {@const { title, body, action, danger, run } = confirmation.current}
  <Dialog {title} {action} {danger} onsubmit={run} {onclose}>
    <p class="typed">{body}</p>
  </Dialog>
{/if}
