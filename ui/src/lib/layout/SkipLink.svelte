<!-- Lets keyboard users skip the navigation. -->
<script lang="ts">
  import { strings } from '../text';
</script>

<!-- A button, because the address after `#` belongs to the router. -->
<button class="button" onclick={() => document.querySelector('main')?.focus()}>
  {strings.skip}
</button>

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
