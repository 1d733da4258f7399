// Keeps the rows of a live list from moving under the pointer.

import { untrack } from 'svelte';
import { on } from 'svelte/events';

/** How long the rows keep their places after one has left, or the pointer has moved over them. */
const HOLD_MS = 3000;
/** A click this soon after the rows have moved was aimed at what was there before. */
const REACTION_MS = 400;
/** A change this soon after an input elsewhere, such as a filter, is taken to be its result. */
const INPUT_MS = 1500;

export interface SteadyRow<Item> {
  item: Item;
  key: unknown;
  /** The item has left the list. Give its element the attribute `inert`. */
  isGone: boolean;
}

/**
 * The rows to draw for a live list. While the rows are held, one that leaves keeps its place, and a
 * new one comes last. Create it while a component initializes, and attach `follow` to the list.
 */
export class Steady<Item> {
  rows: SteadyRow<Item>[] = $state.raw([]);

  #wanted: SteadyRow<Item>[] = [];
  #list: HTMLElement | undefined;
  #heldUntil = -Infinity;
  #lastInput = -Infinity;
  #release: ReturnType<typeof setTimeout> | undefined;
  #reaction: ReturnType<typeof setTimeout> | undefined;

  constructor(items: () => Item[], key: (item: Item) => unknown) {
    $effect.pre(() => {
      this.#wanted = items().map((item) => ({ item, key: key(item), isGone: false }));
      untrack(() => this.#update());
    });
  }

  follow = (list: HTMLElement): (() => void) => {
    this.#list = list;
    list.classList.add('steady');
    const hold = () => (this.#heldUntil = performance.now() + HOLD_MS);
    const noteInput = ({ target }: Event) => {
      if (!(target instanceof Node && list.contains(target))) this.#lastInput = performance.now();
    };
    const removers = [
      on(list, 'pointermove', hold),
      on(list, 'pointerdown', hold),
      on(window, 'input', noteInput, { capture: true }),
      on(window, 'hashchange', noteInput),
    ];
    return () => {
      for (const remove of removers) remove();
      clearTimeout(this.#release);
      this.#list = this.#release = undefined;
    };
  };

  #update = (): void => {
    const now = performance.now();
    const wasHeld = this.#release !== undefined;
    clearTimeout(this.#release);
    this.#release = undefined;
    const wouldMove = this.rows.some((row, index) => row.key !== this.#wanted[index]?.key);
    if (!wouldMove || !this.#list || now - this.#lastInput < INPUT_MS)
      return void (this.rows = this.#wanted);

    // eslint-disable-next-line svelte/prefer-svelte-reactivity -- a local index
    const unplaced = new Map(this.#wanted.map((row) => [row.key, row]));
    const placed = this.rows.map((row) => {
      const current = unplaced.get(row.key);
      unplaced.delete(row.key);
      return current ?? { ...row, isGone: true };
    });
    // A finger gives no sign before it taps, so a row that leaves always starts a hold.
    if (!wasHeld && placed.some((row) => row.isGone)) this.#heldUntil = now + HOLD_MS;
    if (now < this.#heldUntil) {
      this.rows = [...placed, ...unplaced.values()];
      this.#release = setTimeout(this.#update, this.#heldUntil - now);
    } else {
      this.rows = this.#wanted;
      this.#ignoreClicks(this.#list);
    }
  };

  #ignoreClicks(list: HTMLElement): void {
    list.classList.add('moved');
    clearTimeout(this.#reaction);
    this.#reaction = setTimeout(() => list.classList.remove('moved'), REACTION_MS);
  }
}
