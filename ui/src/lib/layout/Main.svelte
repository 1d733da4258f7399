<!--
  The main content of a page. It is rebuilt for each address, and an error in it does not break the
  navigation.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { route } from '../router.svelte';
  import PageError from './PageError.svelte';

  let { notices, children }: { notices?: Snippet; children: Snippet } = $props();

  const place = $derived(route.segments.join('/'));
  let main: HTMLElement;
  let isFirst = true;

  $effect(() => {
    void place;
    scrollTo(0, 0);
    if (!isFirst) main.focus({ preventScroll: true });
    isFirst = false;
  });
</script>

<main class="stack" tabindex="-1" bind:this={main}>
  {@render notices?.()}
  {#key place}
    <svelte:boundary onerror={(error) => console.error(error)}>
      {@render children()}
      {#snippet failed(error)}<PageError {error} />{/snippet}
    </svelte:boundary>
  {/key}
</main>

<style>
  main {
    width: 100%;
    max-width: var(--page-width, 100rem);
    margin: 0 auto;
    padding: var(--space-5) var(--gutter) var(--space-6);
  }

  @media print {
    main {
      padding: 0;
    }
  }
</style>
