import { createSubscriber } from 'svelte/reactivity';
import { recall, remember } from '$lib/storage';

/** Values that the browser's storage would not take. They last as long as the page. */
const unstored: Record<string, unknown> = {};

addEventListener('beforeunload', (event) => {
  if (Object.values(unstored).some((it) => it !== undefined)) event.preventDefault();
});

/** A value that is stored at every change, and shared with this browser's other tabs. */
export class Kept<Value> {
  static #all: Record<string, Kept<unknown>> = {};

  #key: string;
  #initial: Value;
  #changed: (() => void) | undefined;
  #follow = createSubscriber((update) => {
    this.#changed = update;
    addEventListener('storage', update);
    return () => removeEventListener('storage', update);
  });

  private constructor(key: string, initial: Value) {
    this.#key = key;
    this.#initial = initial;
  }

  static at<Value>(key: string, initial: Value): Kept<Value> {
    return (Kept.#all[key] ??= new Kept(key, initial)) as Kept<Value>;
  }

  get value(): Value {
    this.#follow();
    return (unstored[this.#key] as Value | undefined) ?? recall<Value>(this.#key) ?? this.#initial;
  }

  set value(value: Value) {
    unstored[this.#key] = remember(this.#key, value) ? undefined : value;
    this.#changed?.();
  }

  get isStored(): boolean {
    this.#follow();
    return unstored[this.#key] === undefined;
  }

  change(fields: Partial<Value>): void {
    this.value = { ...this.value, ...fields };
  }
}
