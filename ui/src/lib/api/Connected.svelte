<!-- Shows its content once it is known who is signed in, and shows it anew when that changes. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { serverClock } from '../clock/server.svelte';
  import { toasts } from '../components/toasts.svelte';
  import { WifiOff } from '../icons';
  import { words } from '../text';
  import { live } from './live.svelte';
  import { session } from './session.svelte';

  let { children }: { children: Snippet } = $props();

  const RETRY_MS = 2000;
  /** Content waits this long for the socket, since what is fetched before it opens is fetched twice. */
  const PATIENCE_MS = 1000;

  const identity = $derived(session.view && `${session.view.event_id} ${session.user?.username}`);
  let shown: string | undefined = $state();
  let isUnanswered = $state(false);

  async function ask() {
    const [outcome] = await Promise.allSettled([session.refresh()]);
    isUnanswered = outcome.status === 'rejected';
    if (isUnanswered) setTimeout(ask, RETRY_MS);
  }

  void ask();
  serverClock.onjump = ask;
  live.on('signed_out', ask);
  live.on('connected', () => (shown === identity ? ask() : (shown = identity)));

  $effect(() => {
    if (!identity) return;
    live.start();
    const patience = setTimeout(() => (shown = identity), PATIENCE_MS);
    return () => {
      clearTimeout(patience);
      live.stop();
      // They may hold what only that user should read.
      toasts.length = 0;
    };
  });
</script>

<svelte:window ononline={live.start} onoffline={live.start} />

<div class="link screen-only" role="status">
  {#if live.status === 'lost' || isUnanswered}<p><WifiOff size={16} />{words.offline}</p>{/if}
</div>
{#if identity && shown === identity}{@render children()}{/if}

<style>
  .link {
    position: fixed;
    z-index: 40;
    top: calc(var(--bar-height) + var(--space-2));
    right: 0;
    left: 0;
    display: flex;
    justify-content: center;
    pointer-events: none;
  }

  p {
    display: flex;
    align-items: center;
    gap: var(--space-2);
    padding: var(--space-1) var(--space-4);
    border-radius: 1rem;
    box-shadow: var(--shadow-lg);
    background: var(--bad-solid);
    color: var(--on-solid);
    font-weight: 550;
  }
</style>
