// Singular and plural.

/** An amount with its noun, such as `3 teams`. The same rule serves English and Spanish. */
export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount} ${amount === 1 ? one : many}`;
}
