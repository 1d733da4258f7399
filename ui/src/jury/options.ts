// Options for a select.

/** Turns the display names of an enum's values into the options of a select. */
export function optionsOf<Key extends string>(names: Record<Key, string>): [Key, string][] {
  return Object.entries(names) as [Key, string][];
}
