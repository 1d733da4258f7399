import { describe, expect, test } from 'vitest';
import type { Api } from '$lib/api/types';
import { merge } from '$lib/merge';
import {
  editedGroups,
  removeGroup,
  savedGroups,
  withRenamedGroups,
} from '../src/jury/problem/groups';
import type { EditedGroups } from '../src/jury/problem/groups';
import { pairFiles } from '../src/jury/problem/pairing';

describe('the files of new tests', () => {
  const pairs = (names: string) =>
    pairFiles(names.split(' ').map((name) => ({ name }))).map(
      ({ name, input, answer }) => `${name}: ${input.name} ${answer.name}`,
    );

  test.each([
    ['10.out 10.in 9.IN 9.ans', ['9: 9.IN 9.ans', '10: 10.in 10.out']],
    ['output1.txt input1.txt', ['1: input1.txt output1.txt']],
    ['01 01.a', ['01: 01 01.a']],
    ['in/1.txt out/1.txt', ['1: in/1.txt out/1.txt']],
    ['in/1.in out/1.out', ['1: in/1.in out/1.out']],
    ['no-answer.in no-answer.out', ['no-answer: no-answer.in no-answer.out']],
    ['big/min.in big/min.ans', ['big/min: big/min.in big/min.ans']],
  ])('%s are paired', (names, expected) => expect(pairs(names)).toEqual(expected));

  test.each([
    ['1.in 1.out 2.in', '2.in has no partner'],
    ['1.in 1.out 1.ans', '1.out and 1.ans are for the same test'],
    ['tests.zip', 'tests.zip is an archive'],
  ])('%s are refused', (names, message) => expect(() => pairs(names)).toThrow(message));
});

describe('edited groups', () => {
  type Group = Api['TestGroup'];
  const group = (name: string, members: (number | Group)[], requires: string[] = []): Group => ({
    name,
    points: 50,
    scorer: 'sum',
    curve: 'linear',
    is_ignored: false,
    requires,
    members: members.map((it) =>
      typeof it === 'number' ? { test: { test: it, weight: 1 } } : { group: it },
    ),
  });
  const content = (tests: string, groups: Group[]) => ({
    tests: [...tests].map((name) => ({ name, input: '', answer: '', is_sample: false })),
    scoring: { groups, verdict: 'by_score' as const, is_open_ended: false },
  });
  const saved = content('abcd', [
    group('small', [1, group('inner', [2]), 0]),
    group('large', [3], ['small']),
  ]);

  test('are saved as they were loaded, in their running order', () => {
    expect(savedGroups(editedGroups(saved), saved)).toEqual(saved.scoring.groups);
  });

  test('still require a renamed group, and no longer a removed one', () => {
    const groups = editedGroups(saved);
    Object.assign(groups['group small'] ?? {}, { name: 'tiny' });
    expect(savedGroups(groups, saved)[1]?.requires).toEqual(['tiny']);
    removeGroup(groups, 'group small');
    expect(Object.keys(groups)).toEqual(['group large']);
    expect(savedGroups(groups, saved)).toEqual([group('large', [3])]);
  });

  test('are renamed in the labels of solutions too', () => {
    const groups = editedGroups(saved);
    Object.assign(groups['group inner'] ?? {}, { name: 'deep' });
    const labelled = (...scopes: Api['ExpectationScope'][]) =>
      [{ expectations: scopes.map((scope) => ({ scope })) }] as Api['JurySolution'][];
    expect(withRenamedGroups(labelled({ group: 'inner' }, 'submission'), groups)).toEqual(
      labelled({ group: 'deep' }, 'submission'),
    );
  });

  test('keep their tests when a colleague removes an earlier one', () => {
    const mine = editedGroups(saved);
    Object.assign(mine['group large']?.weights ?? {}, { 'test b': 1 });
    const theirs = content('bcd', [
      group('small', [0, group('inner', [1])]),
      group('large', [2], ['small']),
    ]);
    const { value, conflicts } = merge(editedGroups(saved), mine, editedGroups(theirs));
    expect(conflicts).toEqual([]);
    expect(savedGroups(value as EditedGroups, theirs)[1]).toEqual(
      group('large', [0, 2], ['small']),
    );
  });
});
