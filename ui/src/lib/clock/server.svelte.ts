import { createSubscriber } from 'svelte/reactivity';

const TICK_MS = 250;
/** How far the computer's two clocks may drift apart before one is taken to have jumped. */
const JUMP_MS = 1500;

const skew = () => Date.now() - performance.now();

/** The server's time. It runs on the monotonic clock, so this computer's own time cannot move it. */
class ServerClock {
  #offset = $state(skew());
  #skew = skew();
  /** Called when the computer has slept or its time was set, and the server should be asked anew. */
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
