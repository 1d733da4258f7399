// Virtual scrolling for long tables.

import { paper } from '../paper/printing.svelte';

/** Shorter tables are drawn whole, so that the browser can search them. */
const MAX_UNWINDOWED_ROWS = 150;
/**
 * Rows are added and removed this many at a time. This many extra rows are also drawn beyond each
 * edge of the screen.
 */
const STRIDE = 8;

/** Which rows of a long table are near the screen. All rows must be equally high. */
export class RowWindow {
  #count: () => number;
  #first = $state(0);
  #fitting = $state(4 * STRIDE);
  #rowHeight = $state(44);

  constructor(count: () => number) {
    this.#count = count;
  }

  get #isWhole(): boolean {
    return this.#count() <= MAX_UNWINDOWED_ROWS || paper.isPrinting;
  }

  get start(): number {
    return this.#isWhole ? 0 : Math.max(0, Math.min(this.#first, this.#count() - this.#fitting));
  }

  get end(): number {
    const count = this.#count();
    return this.#isWhole ? count : Math.min(count, this.start + this.#fitting);
  }

  get above(): string {
    return `${this.start * this.#rowHeight}px`;
  }

  get below(): string {
    return `${(this.#count() - this.end) * this.#rowHeight}px`;
  }

  /** An attachment for the table's body. */
  follow = (body: HTMLElement): (() => void) => {
    const measure = () => {
      const height = body.querySelector('[aria-rowindex]')?.getBoundingClientRect().height;
      if (!height) return;
      const hidden = -body.getBoundingClientRect().top / height;
      // Ignore tiny differences: a sliding row's measured height varies between animation frames.
      if (Math.abs(height - this.#rowHeight) > 0.01) this.#rowHeight = height;
      this.#first = (Math.floor(hidden / STRIDE) - 1) * STRIDE;
      this.#fitting = Math.ceil(innerHeight / height) + 3 * STRIDE;
    };
    const resizes = new ResizeObserver(() => requestAnimationFrame(measure));
    resizes.observe(body);
    addEventListener('scroll', measure, { capture: true, passive: true });
    addEventListener('resize', measure);
    return () => {
      resizes.disconnect();
      removeEventListener('scroll', measure, { capture: true });
      removeEventListener('resize', measure);
    };
  };
}
