// What a user has typed into a form, until it is saved or discarded.

import { tick, untrack } from 'svelte';
import { isConflict } from './api/client';
import { Resource } from './api/resource.svelte';
import { session } from './api/session.svelte';
import { copyOf } from './copy.svelte';
import { isSame, merge, updated, withPart, type Conflict } from './merge';
import { StoredValue } from './stored-value.svelte';

/**
 * How to show a field that is in conflict, by its path, such as `rules.decimals`: its label, or its
 * label and the text for one of its values. The whole value has the empty path.
 */
export type Labels = Record<string, string | readonly [string, (value: never) => string]>;

type Edits<Value> = Record<'base' | 'value', Value>;

/**
 * A form's value. Fields that the user has not changed follow the server. Changed fields are kept in
 * the browser, and outlive the form and the page. Create it while a component initializes, and pass
 * it to the `Form` or `Dialog`. Keep passwords out of it.
 */
export class Draft<Value> {
  value: Value;
  /** The server's value that the edits rest on. Send it with a save. */
  base: Value;
  readonly labels: Labels;
  /** Whether the form opened with earlier edits of something that the server has. */
  isRestored = $state(false);

  readonly isChanged: boolean;
  /** The fields that the user and someone else have both changed. */
  readonly conflicts: Conflict[];

  #read: () => Value;
  #isNew: boolean;
  #isSaving = $state(false);
  #stored: StoredValue<Edits<Value> | undefined>;

  /**
   * `name` tells this draft from the user's others in the event. `source` is a function that reads
   * the server's live value or, for something new such as a message, the empty value itself.
   */
  constructor(name: string, source: (() => Value) | Value, labels: Labels = {}) {
    this.#isNew = typeof source !== 'function';
    this.#read = () => $state.snapshot(this.#isNew ? source : (source as () => Value)()) as Value;
    this.labels = labels;
    const key = untrack(() => `draft:${session.view?.event_id}:${session.user?.username}:${name}`);
    this.#stored = StoredValue.at<Edits<Value> | undefined>(key, undefined);
    const [kept, current] = [copyOf(() => this.#stored.value), untrack(this.#read)];
    const { base, value } = kept ?? { base: current, value: current };
    const merged = merge(base, value, current);
    this.base = $state.raw(merged.base as Value);
    this.value = $state(structuredClone(merged.value) as Value);
    this.isChanged = $derived(!isSame(this.value, this.base));
    this.conflicts = $derived(
      this.#isSaving || this.#isNew ? [] : this.#mergedWith(this.#read()).conflicts,
    );
    this.isRestored = !this.#isNew && !isSame(merged.value, merged.base);

    $effect.pre(() => {
      const theirs = this.#read();
      untrack(() => this.#follow(theirs));
    });
    // An untouched form writes nothing, because another tab may be editing the same thing.
    let wasChanged = kept !== undefined;
    $effect(() => {
      const edits = this.#edits();
      if (edits || wasChanged) untrack(() => (this.#stored.value = edits));
      wasChanged = edits !== undefined;
    });
  }

  discard = (): void => this.#set({ base: this.#read(), value: this.#read() });

  settle({ path, theirs }: Conflict, kept: 'mine' | 'theirs'): void {
    const value = $state.snapshot(this.value);
    this.#set({
      base: withPart(this.base, path, theirs),
      value: kept === 'mine' ? value : withPart(value, path, theirs),
    });
  }

  /**
   * Runs `send`, and then forgets the edits that it sent. If the server has a newer value than the
   * page knew of, and the edits fit that value, runs `send` again.
   */
  async save(send: () => unknown): Promise<void> {
    const base = this.base;
    try {
      await this.#send(send);
    } catch (error) {
      if (!isConflict(error) || this.#isNew) throw error;
      await Resource.refreshAll();
      await tick();
      if (this.conflicts.length > 0 || isSame(base, this.base)) throw error;
      await this.#send(send);
    }
  }

  async #send(send: () => unknown): Promise<void> {
    const [sent, before] = [$state.snapshot(this.value), this.#read()];
    this.#isSaving = true;
    try {
      await send();
    } finally {
      this.#isSaving = false;
    }
    // Until the saved value comes back from the server, what was sent stands in for it.
    const current = this.#read();
    const base = this.#isNew || !isSame(before, current) ? current : sent;
    this.#set({ base, value: merge(sent, $state.snapshot(this.value), base).value });
  }

  #mergedWith(theirs: Value) {
    return merge(this.base, $state.snapshot(this.value), theirs);
  }

  #follow(theirs: Value): void {
    if (theirs === undefined) return;
    const { base, value } = this.#mergedWith(theirs);
    this.base = base as Value;
    this.value = updated(this.value, value) as Value;
  }

  /** Stores at once, because the form may be gone before its effects run again. */
  #set({ base, value }: Edits<unknown>): void {
    this.base = base as Value;
    this.value = updated(this.value, value) as Value;
    this.isRestored = false;
    this.#stored.value = this.#edits();
  }

  #edits(): Edits<Value> | undefined {
    const value = $state.snapshot(this.value) as Value;
    return isSame(value, this.base) ? undefined : { base: this.base, value };
  }
}

/** What `Form` needs of a draft, whatever its value's type. */
export type AnyDraft = Pick<
  Draft<unknown>,
  'labels' | 'isRestored' | 'isChanged' | 'conflicts' | 'discard' | 'settle' | 'save'
>;
