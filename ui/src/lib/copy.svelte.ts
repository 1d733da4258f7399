// Copying reactive state.

import { untrack } from 'svelte';

/** A deep copy of a value as it is now, for a form to edit. */
export function copyOf<Value>(read: () => Value): Value {
  return untrack(() => $state.snapshot(read()) as Value);
}
