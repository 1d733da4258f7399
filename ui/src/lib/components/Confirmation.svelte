<script lang="ts">
  import { asked } from './confirm.svelte';
  import Dialog from './Dialog.svelte';
</script>

{#if asked.current}
  {@const { title, body, action, danger, run } = asked.current}
  <Dialog {title} {action} {danger} onsubmit={run} onclose={() => (asked.current = undefined)}>
    <p class="typed">{body}</p>
  </Dialog>
{/if}
