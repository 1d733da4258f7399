// Three-way merging of JSON values: the user's edits, and what others have saved meanwhile.

type Fields = Record<string, unknown>;

/** A field that both sides changed, to different values. */
export interface Conflict {
  path: string[];
  mine: unknown;
  theirs: unknown;
}

export interface Merged {
  value: unknown;
  /** `theirs`, except that a field in conflict keeps its old value, and so stays in conflict. */
  base: unknown;
  conflicts: Conflict[];
}

/** The field that says which variant of an enum an object is. Variants are not merged. */
const TAG = 'kind';

export const isRecord = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const fieldsOf = (...records: Fields[]) => [...new Set(records.flatMap(Object.keys))];

/** Deep equality. An emptied text field is the same as one that was never filled in. */
export function isSame(a: unknown, b: unknown): boolean {
  if (Array.isArray(a) && Array.isArray(b))
    return a.length === b.length && a.every((it, index) => isSame(it, b[index]));
  if (isRecord(a) && isRecord(b)) return fieldsOf(a, b).every((it) => isSame(a[it], b[it]));
  return (a ?? '') === (b ?? '');
}

/** Objects are merged field by field. A list or a text is one value. */
export function merge(base: unknown, mine: unknown, theirs: unknown, path: string[] = []): Merged {
  if (isSame(mine, base) || isSame(mine, theirs))
    return { value: theirs, base: theirs, conflicts: [] };
  if (isSame(theirs, base)) return { value: mine, base: theirs, conflicts: [] };
  if (!isRecord(base) || !isRecord(mine) || !isRecord(theirs) || mine[TAG] !== theirs[TAG])
    return { value: mine, base, conflicts: [{ path, mine, theirs }] };
  const fields = fieldsOf(theirs, mine).map(
    (name) => [name, merge(base[name], mine[name], theirs[name], [...path, name])] as const,
  );
  const side = (which: 'value' | 'base') =>
    Object.fromEntries(
      fields.map(([name, it]) => [name, it[which]]).filter(([, value]) => value !== undefined),
    );
  return {
    value: side('value'),
    base: side('base'),
    conflicts: fields.flatMap(([, it]) => it.conflicts),
  };
}

/** A copy of `whole` with `part` at `path`. */
export function withPart(whole: unknown, [name, ...rest]: string[], part: unknown): unknown {
  if (name === undefined || !isRecord(whole)) return part;
  return { ...whole, [name]: withPart(whole[name], rest, part) };
}

/**
 * Makes `target` equal to `wanted`, and returns it. Parts that are equal already keep their
 * identity, so that the inputs bound to them keep their focus.
 */
export function updated(target: unknown, wanted: unknown): unknown {
  if (!isRecord(target) || !isRecord(wanted))
    return JSON.stringify(target) === JSON.stringify(wanted) ? target : structuredClone(wanted);
  for (const name of fieldsOf(target, wanted)) {
    if (name in wanted) target[name] = updated(target[name], wanted[name]);
    else Reflect.deleteProperty(target, name);
  }
  return target;
}
