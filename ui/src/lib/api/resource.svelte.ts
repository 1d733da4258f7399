import { untrack } from 'svelte';
import { isUnreachable } from './client';
import { live } from './live.svelte';
import type { Api } from './types';

/** News that comes within this time after a fetch shares the next one. */
const PAUSE_MS = 300;
const RETRY_MS = 3000;

/**
 * Something fetched and kept current: it is fetched again when what `request` reads changes, when
 * the server names one of `topics`, and after a lost connection. Make it while a component starts.
 */
export class Resource<Value> {
  value: Value | undefined = $state.raw();
  error: unknown = $state.raw();
  isLoading = $state(false);

  /** It returns nothing while there is nothing to fetch. */
  #request: () => Promise<Value> | undefined;
  #latest: Promise<Value> | undefined;
  #patches: ((value: Value) => Value)[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;
  #ended = 0;
  #isStale = false;

  constructor(request: () => Promise<Value> | undefined, topics: Api['Topic'][] = []) {
    this.#request = request;
    live.on('connected', this.invalidate);
    live.on('changed', ({ topic }) => topics.includes(topic) && this.invalidate());
    $effect(() => {
      const asked = request();
      untrack(() => void this.#settle(asked));
      return () => {
        this.#latest = undefined;
        this.#cancelTimer();
      };
    });
  }

  /** Fetches now. */
  refresh = (): Promise<void> => this.#settle(this.#request());

  /** Fetches soon, once however often it is called. */
  invalidate = (): void => {
    const wait = Math.min(PAUSE_MS, this.#ended + PAUSE_MS - performance.now());
    if (this.isLoading) this.#isStale = true;
    else this.#timer ??= setTimeout(this.refresh, wait);
  };

  /** Changes the value, and also that of a fetch under way, which may have left before the news. */
  patch(change: (value: Value) => Value): void {
    if (this.value !== undefined) this.value = change(this.value);
    if (this.isLoading) this.#patches.push(change);
  }

  #cancelTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  async #settle(asked: Promise<Value> | undefined): Promise<void> {
    this.#cancelTimer();
    this.#latest = asked;
    this.#patches = [];
    this.#isStale = false;
    this.isLoading = asked !== undefined;
    if (!asked) return void (this.value = this.error = undefined);
    const [outcome] = await Promise.allSettled([asked]);
    if (asked !== this.#latest) return;
    this.isLoading = false;
    this.#ended = performance.now();
    if (outcome.status === 'fulfilled') {
      this.value = this.#patches.reduce<Value>((value, change) => change(value), outcome.value);
      this.error = undefined;
    } else {
      this.error = outcome.reason;
      // Without a connection the old value is the best there is. After a refusal it is wrong.
      if (isUnreachable(this.error)) this.#timer = setTimeout(this.refresh, RETRY_MS);
      else this.value = undefined;
    }
    if (this.#isStale) this.invalidate();
  }
}

/** `items` with `item` in place of its namesake, or else added at one end. */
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
