<!-- Follows the event to its standby, if that takes over. -->
<script lang="ts">
  import { api, unwrap } from '../api/client';
  import { live } from '../api/live.svelte';
  import { Resource } from '../api/resource.svelte';
  import { session } from '../api/session.svelte';
  import { strings } from '../text';
  import { collectAfterSignIn } from './arrive';
  import { followTo } from './leave';

  const destination = new Resource(() => unwrap(api.GET('/api/v1/move')), ['host']);
  const origin = $derived(destination.value?.origin);
  const pass = $derived(destination.value?.pass ?? undefined);

  if (session.user) void collectAfterSignIn();

  $effect(() => {
    if (origin) return followTo(origin, pass);
  });
</script>

<!-- A browser cannot reach an address until its user has accepted the certificate there. -->
{#if live.status === 'lost' && origin?.startsWith('https:')}
  <a class="small screen-only" href={origin} target="_blank" rel="noreferrer">
    {strings.openStandby}
  </a>
{/if}

<style>
  a {
    position: fixed;
    z-index: 40;
    right: var(--space-4);
    bottom: var(--space-6);
    padding: var(--space-2) var(--space-4);
    border-radius: var(--radius);
    box-shadow: var(--shadow-lg);
    background: var(--surface);
  }
</style>
