<!-- The dialog that `confirmThen` opens. -->
<script lang="ts">
  import { confirmation } from './confirm.svelte';
  import Dialog from './Dialog.svelte';
</script>

{#if confirmation.current}
  {@const { title, body, action, danger, run } = confirmation.current}
  <Dialog
    {title}
    {action}
    {danger}
    onsubmit={run}
    onclose={() => (confirmation.current = undefined)}
  >
    <p class="typed">{body}</p>
  </Dialog>
{/if}
