// Scrolls the projector's board by itself.

const PAUSE_AT_TOP_MS = 12_000;
const PAUSE_AT_BOTTOM_MS = 4000;
const EMS_PER_SECOND = 2.4;

/** An attachment that pauses at the top, scrolls slowly to the bottom, and starts over. */
export function autoscroll(element: HTMLElement): () => void {
  let timer: ReturnType<typeof setTimeout>;
  let frame = 0;

  function pause(millis: number, then: () => void): void {
    cancelAnimationFrame(frame);
    clearTimeout(timer);
    timer = setTimeout(then, millis);
  }

  function scrollDown(): void {
    const speed = (parseFloat(getComputedStyle(element).fontSize) * EMS_PER_SECOND) / 1000;
    const [from, began] = [element.scrollTop, performance.now()];
    const step = (now: number) => {
      const top = from + (now - began) * speed;
      element.scrollTop = top;
      if (top < element.scrollHeight - element.clientHeight) frame = requestAnimationFrame(step);
      else pause(PAUSE_AT_BOTTOM_MS, rewind);
    };
    frame = requestAnimationFrame(step);
  }

  function rewind(): void {
    element.scrollTo({ top: 0, behavior: 'smooth' });
    pauseThenScroll();
  }

  /** Also called when someone scrolls by hand, so that they are not interrupted for a while. */
  const pauseThenScroll = () => pause(PAUSE_AT_TOP_MS, scrollDown);
  const byHand = ['wheel', 'touchmove', 'keydown'];
  for (const type of byHand) element.addEventListener(type, pauseThenScroll, { passive: true });
  pauseThenScroll();
  return () => {
    for (const type of byHand) element.removeEventListener(type, pauseThenScroll);
    cancelAnimationFrame(frame);
    clearTimeout(timer);
  };
}
