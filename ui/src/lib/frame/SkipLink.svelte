<script lang="ts">
  import { words } from '../text';
</script>

<!-- A button, because the address after `#` belongs to the router. -->
<button class="button" onclick={() => document.querySelector('main')?.focus()}>{words.skip}</button>

<style>
  button {
    position: fixed;
    z-index: 50;
    top: -5rem;
    left: var(--space-2);

    &:focus {
      top: var(--space-2);
    }
  }
</style>
