// Printing the page that is shown, from the desktop window or from a browser.

import { flushSync } from 'svelte';
import { isDesktop, printPage } from '../desktop';

const POLL_MS = 100;
/** The desktop shell sends this event too. */
const PRINTED = 'printed';

/** `isPrinting` is set while the page is laid out for paper, however printing was started. */
export const paper = $state({ isPrinting: false });

// The layout for paper follows at once, so the page must have changed when the handler returns.
addEventListener('beforeprint', () => flushSync(() => (paper.isPrinting = true)));
addEventListener('afterprint', () => {
  paper.isPrinting = false;
  if (!isDesktop) announce();
});

let isAnnounced = false;

function announce(): void {
  isAnnounced = true;
  dispatchEvent(new Event(PRINTED));
}

/** Waits for all that the page is still loading: data, formulas, pictures and fonts. */
export async function whenDrawn(): Promise<void> {
  while (document.querySelector('main [aria-busy=true]'))
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  await Promise.allSettled([...document.images].map((it) => it.decode()));
  await document.fonts.ready;
}

export async function printWhenDrawn(): Promise<void> {
  await whenDrawn();
  if (isDesktop) return void (await printPage());
  isAnnounced = false;
  print();
  // Not every browser sends `afterprint`.
  if (!isAnnounced) announce();
}

/**
 * Calls `handler` when the page has been printed or saved as a PDF, while the calling component is
 * mounted. A browser cannot tell that from a dialog that was cancelled; the desktop window can.
 */
export function onPrinted(handler: () => void): void {
  $effect(() => {
    addEventListener(PRINTED, handler);
    return () => removeEventListener(PRINTED, handler);
  });
}
