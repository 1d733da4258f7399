// What the tabs of a problem's page share.

import type { Api } from '$lib/api/types';

/** The props of each tab. */
export interface Editing {
  problem: Api['ProblemView'];
  view: Api['ContentView'];
  /** Saves the edits as a new version of the problem. */
  save: (...edits: Api['ProblemEdit'][]) => Promise<void>;
}

/** The groups at every depth. */
export function allGroups(groups: Api['TestGroup'][]): Api['TestGroup'][] {
  return groups.flatMap((group) => [
    group,
    ...allGroups(group.members.flatMap((it) => ('group' in it ? [it.group] : []))),
  ]);
}
