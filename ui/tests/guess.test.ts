// Which of a language and its variants the contestant's page guesses.

import { expect, test } from 'vitest';
import { guessByNames, withoutTwins } from '../src/contestant/solve/guess';

const c = { id: 'c', extensions: ['c'] };
const pypy = { id: 'python3', extensions: ['py'] };
const cpython = { id: 'cpython3', extensions: ['py'], variant_of: 'python3' };

test.each([
  [[c, pypy, cpython], [], 'python3'],
  [[c, pypy, cpython], ['c', 'cpython3', 'python3'], 'cpython3'],
  [[c, pypy, cpython], ['python3', 'cpython3'], 'python3'],
  [[c, cpython], ['python3'], 'cpython3'],
])('a Python file is in the Python that the team used last, case %#', (languages, used, id) => {
  expect(guessByNames(withoutTwins(languages, used), ['a.py'])?.id).toBe(id);
});
