<script lang="ts">
  import Confirmation from '$lib/components/Confirmation.svelte';
  import Toasts from '$lib/components/Toasts.svelte';
  import Broken from '$lib/frame/Broken.svelte';
  import { route } from '$lib/router.svelte';
  import { locale } from '$lib/text/locale.svelte';

  const parts = {
    contestant: () => import('./contestant/Site.svelte'),
    jury: () => import('./jury/Console.svelte'),
    hall: () => import('./hall/Hall.svelte'),
    start: () => import('./start/Start.svelte'),
  };

  const part = $derived.by(() => {
    const [first = ''] = route.parts;
    if (first === 'jury' || first === 'start') return first;
    return ['board', 'projector', 'resolver'].includes(first) ? 'hall' : 'contestant';
  });

  $effect.pre(() => {
    locale.isEnglishOnly = part === 'jury' || part === 'start';
  });

  $effect(() => {
    document.documentElement.lang = locale.current;
  });
</script>

{#key part}
  {#await parts[part]() then { default: Part }}
    <Part />
  {:catch error}
    <main><Broken {error} /></main>
  {/await}
{/key}
<Confirmation />
<Toasts />
