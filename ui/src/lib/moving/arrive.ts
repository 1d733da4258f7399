// Signs in a page that has come from the old host, and restores what it has brought along.

import { api, unwrap } from '../api/client';
import { readStored, writeStored } from '../storage';
import { unstoredValues } from '../stored-value.svelte';
import { unpack } from './parcel';

/** Tabs that move at once share one session. The slower ones get its cookie a moment later. */
const RETRY_MS = [300, 1000, 2000];
/** A ticket that was refused, as when the standby never learned of the session. */
const KEPT_TICKET = 'arrival';

async function collect(ticket: string): Promise<void> {
  const parcel = await unwrap(
    api.POST('/api/v1/move/arrival', { body: { ticket }, parseAs: 'text' }),
  );
  unpack(JSON.parse(parcel), await unwrap(api.GET('/api/v1/session')));
}

/** Resolves to whether the app should start now. If not, the page is loading again. */
export async function arrive(): Promise<boolean> {
  const ticket = new URLSearchParams(location.search).get('arrival');
  if (!ticket) return true;
  for (const pause of [...RETRY_MS, 0]) {
    const [outcome] = await Promise.allSettled([collect(ticket)]);
    writeStored(KEPT_TICKET, outcome.status === 'fulfilled' ? undefined : ticket, 'tab');
    if (outcome.status === 'fulfilled') break;
    await new Promise((resolve) => setTimeout(resolve, pause));
  }
  history.replaceState(null, '', `${location.pathname}${location.hash}`);
  return !reload();
}

/** Restores the drafts of a user who has had to sign in again. */
export async function collectAfterSignIn(): Promise<void> {
  const ticket = readStored<string>(KEPT_TICKET, 'tab');
  if (!ticket) return;
  writeStored(KEPT_TICKET, undefined, 'tab');
  const [outcome] = await Promise.allSettled([collect(ticket)]);
  if (outcome.status === 'fulfilled') reload();
}

/** Returns whether the page is loading again. */
function reload(): boolean {
  // The theme and the language are read as the page loads, but a reload drops unstored values.
  if (Object.keys(unstoredValues()).length > 0) return false;
  location.reload();
  return true;
}
