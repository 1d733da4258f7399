// Data from the server that stays up to date.

import { untrack } from 'svelte';
import { isUnreachable } from './client';
import { live } from './live.svelte';
import type { Api } from './types';

/** Invalidations within this time after a fetch are combined into one more fetch. */
const PAUSE_MS = 300;
const RETRY_MS = 3000;

/**
 * A value from the server. It is fetched again when state that `request` reads changes, when the
 * server reports a change of one of `topics`, and after a lost connection. Create it while a
 * component initializes.
 */
export class Resource<Value> {
  static #mounted: { refresh: () => Promise<void> }[] = [];

  value: Value | undefined = $state.raw();
  error: unknown = $state.raw();
  isLoading = $state(false);

  /** Starts the fetch, or returns undefined while there is nothing to fetch. */
  #request: () => Promise<Value> | undefined;
  #latest: Promise<Value> | undefined;
  #patches: ((value: Value) => Value)[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #ended = 0;
  #isStale = false;

  constructor(request: () => Promise<Value> | undefined, topics: Api['Topic'][] = []) {
    this.#request = request;
    // A fetch that began on the lost connection may never end, so it is not waited for.
    live.on('connected', this.refresh);
    live.on('changed', ({ topic }) => topics.includes(topic) && this.invalidate());
    $effect(() => {
      const response = request();
      untrack(() => void this.#settle(response));
      return () => {
        this.#latest = undefined;
        this.#cancelTimer();
      };
    });
    $effect(() => {
      Resource.#mounted.push(this);
      return () => (Resource.#mounted = Resource.#mounted.filter((it) => it !== this));
    });
  }

  /** Fetches all that the page shows, after the server has said that the page is behind. */
  static async refreshAll(): Promise<void> {
    await Promise.all(Resource.#mounted.map((it) => it.refresh()));
  }

  /** Fetches now. */
  refresh = (): Promise<void> => this.#settle(this.#request());

  /** Fetches soon. Several calls in a short time cause one fetch. */
  invalidate = (): void => {
    const wait = Math.min(PAUSE_MS, this.#ended + PAUSE_MS - performance.now());
    if (this.isLoading) this.#isStale = true;
    else this.#timer ??= setTimeout(this.refresh, wait);
  };

  /**
   * Applies `change` to the value. A fetch under way gets the change too, because its response may
   * be older than the change.
   */
  patch(change: (value: Value) => Value): void {
    if (this.value !== undefined) this.value = change(this.value);
    if (this.isLoading) this.#patches.push(change);
  }

  #cancelTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  async #settle(response: Promise<Value> | undefined): Promise<void> {
    this.#cancelTimer();
    this.#latest = response;
    this.#patches = [];
    this.#isStale = false;
    this.isLoading = response !== undefined;
    if (!response) return void (this.value = this.error = undefined);
    const [outcome] = await Promise.allSettled([response]);
    if (response !== this.#latest) return;
    this.isLoading = false;
    this.#ended = performance.now();
    if (outcome.status === 'fulfilled') {
      this.value = this.#patches.reduce<Value>((value, change) => change(value), outcome.value);
      this.error = undefined;
    } else {
      this.error = outcome.reason;
      // Keep the old value while the server is unreachable. After a refusal, drop it.
      if (isUnreachable(this.error)) this.#timer = setTimeout(this.refresh, RETRY_MS);
      else this.value = undefined;
    }
    if (this.#isStale) this.invalidate();
  }
}

/** `items` with `item` in place of the element that has the same `key`, or else added at `end`. */
export function upsert<Item>(
  items: Item[],
  item: Item,
  key: keyof Item,
  end: 'first' | 'last',
): Item[] {
  if (items.some((it) => it[key] === item[key]))
    return items.map((it) => (it[key] === item[key] ? item : it));
  return end === 'first' ? [item, ...items] : [...items, item];
}
