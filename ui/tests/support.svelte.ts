// Gives every unit test a simulated clock, and lets it script the network and mount components.

import { flushSync, mount, unmount, type Component } from 'svelte';
import { afterEach, beforeEach, onTestFinished, vi } from 'vitest';
import { api } from '$lib/api/client';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Answers the API client's requests with `respond` until the test ends. */
export function answerRequests(respond: (request: Request) => Response | Promise<Response>): void {
  const middleware = { onRequest: ({ request }: { request: Request }) => respond(request) };
  api.use(middleware);
  onTestFinished(() => api.eject(middleware));
}

/** Lets simulated time pass, and applies what it changed to the page. */
export async function advance(millis = 0): Promise<void> {
  await vi.advanceTimersByTimeAsync(millis);
  flushSync();
}

/** Mounts a component until the test ends, and returns the element that holds it. */
export function render<Props extends Record<string, unknown>>(
  component: Component<Props>,
  props: Props,
): HTMLElement {
  const target = document.body.appendChild(document.createElement('div'));
  const mounted = mount(component, { target, props });
  flushSync();
  onTestFinished(async () => {
    await unmount(mounted);
    target.remove();
  });
  return target;
}

/** Calls `create` as a component would while it initializes. `destroy` ends that component. */
export function inComponent<Value>(create: () => Value): { value: Value; destroy: () => void } {
  let value!: Value;
  const destroy = $effect.root(() => void (value = create()));
  flushSync();
  onTestFinished(destroy);
  return { value, destroy };
}
