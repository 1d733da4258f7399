// Whether anyone is looking at this tab.

import { untrack } from 'svelte';
import { createSubscriber } from 'svelte/reactivity';
import { on } from 'svelte/events';

const SIGNS_OF_LIFE = ['pointerdown', 'pointermove', 'keydown', 'wheel', 'focus', 'popstate'];

const followVisibility = createSubscriber((update) => on(document, 'visibilitychange', update));

/** It is reactive. */
export function isTabVisible(): boolean {
  followVisibility();
  return document.visibilityState === 'visible';
}

/**
 * Calls `markRead` when the calling page first shows its data, and then at every sign of a user.
 * What arrives on a page that nobody is at stays unread.
 */
export function whenRead(hasData: () => boolean, markRead: () => void): void {
  const isShown = $derived(hasData() && isTabVisible());
  $effect(() => {
    if (!isShown) return;
    untrack(markRead);
    const stops = SIGNS_OF_LIFE.map((it) => on(window, it, () => markRead(), { capture: true }));
    return () => stops.forEach((stop) => stop());
  });
}
