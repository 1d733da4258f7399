// A problem's groups as the Scoring tab edits them. They refer to each other by keys and to tests by
// names, so that neither a renamed group nor a colleague's added or removed test disturbs them.

import type { Api } from '$lib/api/types';
import { allGroups } from './editing';

export interface EditedGroup extends Omit<Api['TestGroup'], 'members'> {
  /** The key of the group that holds this one. Empty for a subtask. */
  parent: string;
  /** Groups of one parent run in this order. */
  position: number;
  /** The keys of the groups that this one requires. */
  requires: string[];
  /** The weight of each of the group's own tests, by the test's key. */
  weights: Record<string, number>;
}

/** By key. A saved group's key is made from its saved name. */
export type EditedGroups = Record<string, EditedGroup>;

type Content = Pick<Api['ProblemModel'], 'scoring' | 'tests'>;
type Member = Api['TestGroup']['members'][number];

export const testKey = (test: Api['ProblemTest'] | undefined): string => `test ${test?.name}`;
const groupKey = (name: string) => `group ${name}`;

export function editedGroups({ scoring, tests }: Content): EditedGroups {
  const edited: EditedGroups = {};
  function add({ members, ...group }: Api['TestGroup'], position: number, parent: string) {
    const own = members.flatMap((it) => ('test' in it ? [it.test] : []));
    const weights = Object.fromEntries(own.map((it) => [testKey(tests[it.test]), it.weight]));
    const key = groupKey(group.name);
    edited[key] = { ...group, parent, position, weights, requires: group.requires.map(groupKey) };
    members
      .flatMap((it) => ('group' in it ? [it.group] : []))
      .forEach((inner, at) => add(inner, at, key));
  }
  scoring.groups.forEach((group, at) => add(group, at, ''));
  return edited;
}

/** The groups directly inside `parent`, in running order. */
export function groupsIn(groups: EditedGroups, parent: string): [string, EditedGroup][] {
  const inside = Object.entries(groups).filter(([, it]) => it.parent === parent);
  return inside.sort(([, a], [, b]) => a.position - b.position);
}

/** Removes a group, and the groups inside it. */
export function removeGroup(groups: EditedGroups, key: string): void {
  for (const [inner] of groupsIn(groups, key)) removeGroup(groups, inner);
  Reflect.deleteProperty(groups, key);
}

/** The secret tests that no group holds. A problem without groups has none. */
export function ungroupedTests(groups: EditedGroups, tests: Content['tests']): string[] {
  const all = Object.values(groups);
  if (all.length === 0) return [];
  const isGrouped = (key: string) => all.some(({ weights }) => key in weights);
  return tests.filter((it) => !it.is_sample && !isGrouped(testKey(it))).map((it) => it.name);
}

/** The groups to save. The members that `content` has already keep their running order. */
export function savedGroups(groups: EditedGroups, content: Content): Api['TestGroup'][] {
  const keys = content.tests.map(testKey);
  const keyOf = (it: Member) => ('test' in it ? keys[it.test.test] : groupKey(it.group.name));
  const before = new Map(allGroups(content.scoring.groups).map((it) => [groupKey(it.name), it]));

  function saved(key: string, group: EditedGroup): Api['TestGroup'] {
    const unplaced = new Map<string | undefined, Member>();
    for (const [test, name] of keys.entries()) {
      const weight = group.weights[name];
      if (weight !== undefined) unplaced.set(name, { test: { test, weight } });
    }
    for (const [name, inner] of groupsIn(groups, key))
      unplaced.set(name, { group: saved(name, inner) });
    const oldKeys = before.get(key)?.members.map(keyOf) ?? [];
    const members = oldKeys.flatMap((it) => unplaced.get(it) ?? []);
    for (const it of oldKeys) unplaced.delete(it);
    for (const added of unplaced.values()) {
      const later = members.findIndex(
        (it) => 'test' in it && 'test' in added && it.test.test > added.test.test,
      );
      members.splice(later < 0 ? members.length : later, 0, added);
    }
    const { name, points, scorer, curve, is_ignored } = group;
    const requires = group.requires.flatMap((it) => groups[it]?.name ?? []);
    return { name, points, scorer, curve, members, requires, is_ignored };
  }

  return groupsIn(groups, '').map(([key, group]) => saved(key, group));
}

/** The solutions, with the groups that their labels name renamed as in `groups`. */
export function withRenamedGroups(
  solutions: Api['JurySolution'][],
  groups: EditedGroups,
): Api['JurySolution'][] {
  const renamed = (scope: Api['ExpectationScope']) =>
    typeof scope === 'object' && 'group' in scope
      ? { group: groups[groupKey(scope.group)]?.name ?? scope.group }
      : scope;
  return solutions.map((solution) => ({
    ...solution,
    expectations: solution.expectations.map((it) => ({ ...it, scope: renamed(it.scope) })),
  }));
}
