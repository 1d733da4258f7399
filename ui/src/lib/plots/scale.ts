// The scale of a chart's axis.

/** Round values from zero that reach `max` in about four steps. */
export function ticks(max: number, minStep = 0): number[] {
  const rough = Math.max((max || 1) / 4, minStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((it) => it * power >= rough) ?? 10);
  return Array.from({ length: Math.max(1, Math.ceil(max / step)) + 1 }, (_, index) => index * step);
}
