/** Round values from zero that reach `most` in about four steps. */
export function ticks(most: number, leastStep = 0): number[] {
  const rough = Math.max((most || 1) / 4, leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((it) => it * power >= rough) ?? 10);
  return Array.from(
    { length: Math.max(1, Math.ceil(most / step)) + 1 },
    (_, index) => index * step,
  );
}
