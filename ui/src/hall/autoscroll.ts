const REST_AT_TOP_MS = 12_000;
const REST_AT_BOTTOM_MS = 4000;
const EMS_PER_SECOND = 2.4;

/** An attachment that rests at the top, creeps to the bottom, and starts over. */
export function autoscroll(element: HTMLElement): () => void {
  let timer: ReturnType<typeof setTimeout>;
  let frame = 0;

  function rest(millis: number, then: () => void): void {
    cancelAnimationFrame(frame);
    clearTimeout(timer);
    timer = setTimeout(then, millis);
  }

  function creep(): void {
    const speed = (parseFloat(getComputedStyle(element).fontSize) * EMS_PER_SECOND) / 1000;
    const [from, began] = [element.scrollTop, performance.now()];
    const step = (now: number) => {
      const top = from + (now - began) * speed;
      element.scrollTop = top;
      if (top < element.scrollHeight - element.clientHeight) frame = requestAnimationFrame(step);
      else rest(REST_AT_BOTTOM_MS, rewind);
    };
    frame = requestAnimationFrame(step);
  }

  function rewind(): void {
    element.scrollTo({ top: 0, behavior: 'smooth' });
    hold();
  }

  /** Someone who scrolls by hand is left alone for a while. */
  const hold = () => rest(REST_AT_TOP_MS, creep);
  const byHand = ['wheel', 'touchmove', 'keydown'];
  for (const type of byHand) element.addEventListener(type, hold, { passive: true });
  hold();
  return () => {
    for (const type of byHand) element.removeEventListener(type, hold);
    cancelAnimationFrame(frame);
    clearTimeout(timer);
  };
}
