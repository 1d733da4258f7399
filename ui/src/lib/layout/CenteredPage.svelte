<!-- A narrow page under the event's name, for signing in and other pages outside a contest. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { session } from '../api/session.svelte';
  import { Logo, ThemeButton } from '../components';
  import { strings } from '../text';
  import { locale } from '../text/locale.svelte';
  import LocaleSelect from './LocaleSelect.svelte';

  let { hint, children }: { hint: string; children: Snippet } = $props();
</script>

<svelte:head><title>{session.view?.event} · {strings.product}</title></svelte:head>

<header class="row">
  {#if !locale.isEnglishOnly}<LocaleSelect />{/if}
  <ThemeButton />
</header>
<main class="stack">
  <div class="title">
    <Logo size={56} />
    <h1>{session.view?.event}</h1>
    <p class="muted">{hint}</p>
  </div>
  {@render children()}
</main>

<style>
  header {
    justify-content: flex-end;
    padding: var(--space-3);
  }

  main {
    max-width: 24rem;
    margin: 6vh auto 0;
    padding: 0 var(--space-4) var(--space-6);
  }

  .title {
    text-align: center;
    text-wrap: balance;
  }

  h1 {
    margin-block: var(--space-2) var(--space-1);
  }
</style>
