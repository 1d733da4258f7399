// Options for a select.

/** Turns the display names of an enum's values into the options of a select. */
export function optionsOf<Key extends string>(names: Record<Key, string>): [Key, string][] {
  return Object.entries(names) as [Key, string][];
}

/** For a draft's labels: a field whose values are the keys of `texts`. */
export const chosenFrom = <Key extends string>(label: string, texts: Record<Key, string>) =>
  [label, (key: Key) => texts[key]] as const;
