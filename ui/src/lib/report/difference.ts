// Finds where an output differs from the answer.

/** The first line, counted from 0, in which two texts differ by more than blanks. */
export function firstDifference(output: string, answer: string): number | undefined {
  const lines = (text: string) =>
    text
      .trimEnd()
      .split('\n')
      .map((line) => line.trim().split(/\s+/).join(' '));
  const [written, wanted] = [lines(output), lines(answer)];
  const index = (written.length > wanted.length ? written : wanted).findIndex(
    (_, line) => written[line] !== wanted[line],
  );
  return index < 0 ? undefined : index;
}
