<!--
  Loads the session and opens the WebSocket, then shows its content. The content is rebuilt when the
  user changes.
-->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { serverClock } from '../clock/server.svelte';
  import { toasts } from '../components/toasts.svelte';
  import { WifiOff } from '../icons';
  import Following from '../moving/Following.svelte';
  import { strings } from '../text';
  import { live } from './live.svelte';
  import { session } from './session.svelte';

  let { children }: { children: Snippet } = $props();

  const RETRY_MS = 2000;
  /**
   * How long the content waits for the socket. Data that is fetched before the socket opens has to
   * be fetched again.
   */
  const SOCKET_TIMEOUT_MS = 1000;

  const identity = $derived(session.view && `${session.view.event_id} ${session.user?.username}`);
  let shown: string | undefined = $state();
  let isUnanswered = $state(false);
  let retry: ReturnType<typeof setTimeout> | undefined;

  async function refreshSession() {
    const [outcome] = await Promise.allSettled([session.refresh()]);
    isUnanswered = outcome.status === 'rejected';
    clearTimeout(retry);
    if (isUnanswered) retry = setTimeout(refreshSession, RETRY_MS);
  }

  void refreshSession();
  serverClock.onjump = refreshSession;
  live.on('signed_out', refreshSession);
  live.on('connected', () => (shown === identity ? refreshSession() : (shown = identity)));

  $effect(() => {
    if (!identity) return;
    live.start();
    const timer = setTimeout(() => (shown = identity), SOCKET_TIMEOUT_MS);
    return () => {
      clearTimeout(timer);
      live.stop();
      // Toasts may contain text that only the previous user may read.
      toasts.length = 0;
    };
  });
</script>

<!-- Tabs share one cookie, so someone else may have signed in while this tab was left. -->
<svelte:window ononline={live.start} onoffline={live.start} onfocus={refreshSession} />

<div class="link screen-only" role="status">
  {#if live.status === 'lost' || isUnanswered}<p><WifiOff size={16} />{strings.offline}</p>{/if}
</div>
{#if identity && shown === identity}
  {@render children()}
  <!-- The desktop window belongs to its own host. -->
  {#if !session.user?.is_window}<Following />{/if}
{/if}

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

  /* On a narrow screen, the menu is where the banner would be. */
  @media (max-width: 60rem) {
    .link {
      top: auto;
      bottom: 0;
    }

    p {
      flex: 1;
      justify-content: center;
      padding-block: 0;
      border-radius: 0;
      font-size: var(--text-sm);
    }
  }
</style>
