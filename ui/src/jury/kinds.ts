// What each kind of contest needs of the console.

import type { Api } from '$lib/api/types';
import { HOUR, MINUTE } from '$lib/format';
import { StoredValue } from '$lib/stored-value.svelte';

type Kind = Api['ContestKind'];

/** The kinds that need each feature. Ask `JuryContest.shows`, which also knows the exceptions. */
export const NEEDED_BY = {
  balloons: ['icpc'],
  printing: ['icpc'],
  freeze: ['icpc'],
  juryRules: ['icpc'],
  ownTime: ['olympiad', 'exam'],
  machineRule: ['olympiad', 'exam'],
  caps: ['olympiad', 'exam'],
  tokens: ['olympiad'],
  sittings: [],
  registration: ['icpc', 'practice'],
  practice: ['icpc', 'olympiad', 'practice'],
  medals: ['icpc', 'olympiad'],
  appeals: ['olympiad', 'exam'],
  rankings: ['olympiad'],
  moreMachines: ['icpc', 'olympiad'],
  similarity: ['icpc', 'olympiad', 'exam'],
  collecting: ['olympiad', 'exam', 'practice'],
  sharing: [],
  shadow: [],
} satisfies Record<string, Kind[]>;

export type Feature = keyof typeof NEEDED_BY;

/** Whether this browser shows every feature, whatever the contest's kind. */
export const showsEverything = StoredValue.at('shows-everything', false);

export function needs(kind: Kind | null | undefined, feature: Feature): boolean {
  const kinds: Kind[] = NEEDED_BY[feature];
  return !kind || showsEverything.value || kinds.includes(kind);
}

/** The lengths that the dialog for a new contest offers. */
export const USUAL_LENGTHS: Record<Kind, Api['Lengths']> = {
  icpc: { duration: 2 * HOUR, freeze: 0 },
  olympiad: { duration: 5 * HOUR, freeze: 0 },
  exam: { duration: 90 * MINUTE, freeze: 0 },
  practice: { duration: 2 * HOUR, freeze: 0 },
};
