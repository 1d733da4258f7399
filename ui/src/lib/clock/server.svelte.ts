// The server's current time, as this browser estimates it.

import { createSubscriber } from 'svelte/reactivity';

const TICK_MS = 250;
/**
 * If the wall clock and the monotonic clock move apart by more than this in one tick, one of them
 * has jumped.
 */
const JUMP_MS = 1500;

const skew = () => Date.now() - performance.now();

/** Runs on the monotonic clock, so a wrong time on this computer does not affect it. */
class ServerClock {
  #offset = $state(skew());
  #skew = skew();
  /**
   * Called when the computer has slept or its time was set. The server's time must then be fetched
   * again.
   */
  onjump: (() => void) | undefined;

  #tick = createSubscriber((update) => {
    const timer = setInterval(() => {
      if (Math.abs(skew() - this.#skew) > JUMP_MS) this.onjump?.();
      this.#skew = skew();
      update();
    }, TICK_MS);
    return () => clearInterval(timer);
  });

  get now(): number {
    this.#tick();
    return performance.now() + this.#offset;
  }

  set(now: number): void {
    this.#offset = now - performance.now();
  }
}

export const serverClock = new ServerClock();
