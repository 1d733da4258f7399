// Which line of a wrong output is marked.

import { expect, test } from 'vitest';
import { firstDifference } from '$lib/report/difference';

test.for([
  { output: '1\n2 \n', isCut: false, line: 2 },
  { output: '1\n2\n3', isCut: false, line: 2 },
  { output: '1\n2\n3', isCut: true, line: undefined },
  { output: '1\n9\n3', isCut: true, line: 1 },
])('$output, cut: $isCut, differs in line $line', ({ output, isCut, line }) => {
  expect(firstDifference(output, '1\n2\n30\n4\n', isCut)).toBe(line);
});
