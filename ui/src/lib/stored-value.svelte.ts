// Reactive values that survive a reload, such as the code that a team is typing.

import { createSubscriber } from 'svelte/reactivity';
import { readStored, writeStored } from './storage';

/**
 * Values that could not be stored. They are lost when the page closes, so closing it asks first.
 */
const unstored: Record<string, unknown> = {};

addEventListener('beforeunload', (event) => {
  if (Object.values(unstored).some((it) => it !== undefined)) event.preventDefault();
});

export const unstoredValues = (): Record<string, unknown> =>
  Object.fromEntries(Object.entries(unstored).filter(([, value]) => value !== undefined));

/** For a page that has handed them to the one that follows it. */
export function forgetUnstoredValues(): void {
  for (const key of Object.keys(unstored)) unstored[key] = undefined;
}

/** Stores a value, or else keeps it in memory. */
export function keepValue(key: string, value: unknown): void {
  unstored[key] = writeStored(key, value) ? undefined : value;
}

/** A value that is stored at every change, and shared with this browser's other tabs. */
export class StoredValue<Value> {
  static #all: Record<string, StoredValue<unknown>> = {};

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

  static at<Value>(key: string, initial: Value): StoredValue<Value> {
    return (StoredValue.#all[key] ??= new StoredValue(key, initial)) as StoredValue<Value>;
  }

  get value(): Value {
    this.#follow();
    return (
      (unstored[this.#key] as Value | undefined) ?? readStored<Value>(this.#key) ?? this.#initial
    );
  }

  set value(value: Value) {
    keepValue(this.#key, value);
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
