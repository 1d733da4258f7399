<!--
  Loads the app that the address names: contestant site, jury console, hall screens, start page or
  manual.
-->
<script lang="ts">
  import Confirmation from '$lib/components/Confirmation.svelte';
  import Toasts from '$lib/components/Toasts.svelte';
  import PageError from '$lib/layout/PageError.svelte';
  import { route } from '$lib/router.svelte';
  import { locale } from '$lib/text/locale.svelte';

  const apps = {
    contestant: () => import('./contestant/Site.svelte'),
    jury: () => import('./jury/Console.svelte'),
    hall: () => import('./hall/Hall.svelte'),
    start: () => import('./start/Start.svelte'),
    manual: () => import('./manual/Manual.svelte'),
  };

  const app = $derived.by(() => {
    const [first = ''] = route.segments;
    if (first === 'jury' || first === 'start' || first === 'manual') return first;
    return ['board', 'projector', 'resolver'].includes(first) ? 'hall' : 'contestant';
  });

  $effect.pre(() => {
    locale.isEnglishOnly = app !== 'contestant' && app !== 'hall';
  });

  $effect(() => {
    document.documentElement.lang = locale.current;
  });
</script>

{#key app}
  {#await apps[app]() then { default: Shown }}
    <Shown />
  {:catch error}
    <main><PageError {error} /></main>
  {/await}
{/key}
<Confirmation />
<Toasts />
