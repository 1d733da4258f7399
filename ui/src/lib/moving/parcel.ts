// What a page takes along to another host: its user's drafts, waiting submissions and settings.

import type { Api } from '../api/types';
import { allStored, readStored, writeStored } from '../storage';
import { keepValue, unstoredValues } from '../stored-value.svelte';

type Values = Record<string, unknown>;
type Owner = Pick<Api['SessionView'], 'event_id' | 'user'>;

export interface Parcel {
  /** When the new host took over, which tells one move from the next. */
  tookOver: number;
  browser: Values;
  tab: Values;
}

const SHARED_KEYS = ['theme', 'locale', 'passwords'];

/** Nobody's parcel may read or plant a value of another user of the same computer. */
function own(values: Values, { event_id, user }: Owner): Values {
  const ofUser = `:${event_id}:${user?.username}:`;
  const ofTeam = `${JSON.stringify([event_id, user?.team?.id]).slice(0, -1)},`;
  const isOwn = (key: string): boolean =>
    SHARED_KEYS.includes(key) ||
    key.startsWith(ofTeam) ||
    `${key.replace(/^\w+/, '')}:`.startsWith(ofUser);
  return Object.fromEntries(Object.entries(values).filter(([key]) => isOwn(key)));
}

const markOf = ({ event_id, user }: Owner): string =>
  `moved ${JSON.stringify([event_id, user?.username])}`;

export function pack(owner: Owner, tookOver: number): Parcel {
  const browser = own({ ...allStored('browser'), ...unstoredValues() }, owner);
  return { tookOver, browser, tab: own(allStored('tab'), owner) };
}

/**
 * The first tab to arrive replaces what an earlier visit left at this address. A later tab only
 * fills gaps, since the user may have worked here meanwhile.
 */
export function unpack({ tookOver, browser, tab }: Parcel, owner: Owner): void {
  const isFirst = readStored(markOf(owner)) !== tookOver;
  writeStored(markOf(owner), tookOver);
  for (const [key, value] of Object.entries(own(browser, owner))) {
    if (isFirst || readStored(key) === undefined) keepValue(key, value);
  }
  for (const [key, value] of Object.entries(own(tab, owner))) writeStored(key, value, 'tab');
}
