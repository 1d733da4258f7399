// Options for a select.

/** A catalogue's names for the values of an enum, as the options of a select. */
export function optionsOf<Key extends string>(names: Record<Key, string>): [Key, string][] {
  return Object.entries(names) as [Key, string][];
}
