// Values in the browser's storage. It may be full or turned off, so no function here throws.

const PREFIX = 'podium:';

/** A value of the `tab` survives a reload, but no other tab sees it. */
type Scope = 'browser' | 'tab';

const storageOf = (scope: Scope) => (scope === 'tab' ? sessionStorage : localStorage);

export function readStored<T>(key: string, scope: Scope = 'browser'): T | undefined {
  try {
    const text = storageOf(scope).getItem(PREFIX + key);
    return text === null ? undefined : (JSON.parse(text) as T);
  } catch {
    return undefined;
  }
}

export function allStored(scope: Scope): Record<string, unknown> {
  try {
    const own = Object.keys(storageOf(scope)).filter((it) => it.startsWith(PREFIX));
    const keys = own.map((it) => it.slice(PREFIX.length));
    return Object.fromEntries(keys.map((key) => [key, readStored(key, scope)]));
  } catch {
    return {};
  }
}

/** Stores a value, or removes it if it is undefined. Returns whether that worked. */
export function writeStored(key: string, value: unknown, scope: Scope = 'browser'): boolean {
  try {
    if (value === undefined) storageOf(scope).removeItem(PREFIX + key);
    else storageOf(scope).setItem(PREFIX + key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
