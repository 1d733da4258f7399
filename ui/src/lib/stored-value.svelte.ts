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
    unstored[this.#key] = writeStored(this.#key, value) ? undefined : value;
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
