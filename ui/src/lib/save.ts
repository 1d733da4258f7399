// Saves a file that a page has made.

import { isDesktop } from './desktop';

const KEPT_MS = 60_000;

const waiting = new Map<string, () => void>();

/**
 * In the desktop window, `onsaved` is called only once the file is written. A browser does not tell
 * that, so there it is called at once.
 */
export function saveText(name: string, text: string, type: string, onsaved?: () => void): void {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEPT_MS);
  if (!isDesktop) onsaved?.();
  else if (onsaved) waiting.set(link.href, onsaved);
}

export function noteWritten(url: string): void {
  waiting.get(url)?.();
  waiting.delete(url);
}
