// Routing by the part of the address after `#`.

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

class Route {
  #hash = $state(location.hash);
  #halves = $derived(this.#hash.replace(/^#\/?/, '').split('?'));
  readonly segments = $derived((this.#halves[0] ?? '').split('/').filter(Boolean).map(decode));
  readonly parameters = $derived(new URLSearchParams(this.#halves[1]));

  constructor() {
    addEventListener('hashchange', () => (this.#hash = location.hash));
  }
}

/** The current route. It is reactive. */
export const route = new Route();

export function link(...segments: (string | number)[]): string {
  return `#/${segments.map(encodeURIComponent).join('/')}`;
}

export function go(address: string): void {
  location.hash = address;
}
