// Finds where an output differs from the answer.

/**
 * The first line, counted from 0, in which two texts differ by more than blanks. If one of them is
 * cut, the line on which the shorter one ends is no evidence.
 */
export function firstDifference(output: string, answer: string, isCut = false): number | undefined {
  const lines = (text: string) =>
    text
      .trimEnd()
      .split('\n')
      .map((line) => line.trim().split(/\s+/).join(' '));
  const [written, wanted] = [lines(output), lines(answer)];
  const index = (written.length > wanted.length ? written : wanted).findIndex(
    (_, line) => written[line] !== wanted[line],
  );
  const isAtCut = isCut && index >= Math.min(written.length, wanted.length) - 1;
  return index < 0 || isAtCut ? undefined : index;
}
