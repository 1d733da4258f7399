import type { Api } from '$lib/api/types';

/** What each tab of a problem's page is given. */
export interface Editing {
  problem: Api['ProblemView'];
  view: Api['ContentView'];
  /** Makes a new version. */
  save: (...edits: Api['ProblemEdit'][]) => Promise<void>;
}

/** The groups at every depth. */
export function allGroups(groups: Api['TestGroup'][]): Api['TestGroup'][] {
  return groups.flatMap((group) => [
    group,
    ...allGroups(group.members.flatMap((it) => ('group' in it ? [it.group] : []))),
  ]);
}
