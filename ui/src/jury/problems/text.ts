// The text of the problem list and of imports.

import { count } from '$lib/text/plural';

type Labelled = Record<'name' | 'label', string>;

const NAMES_SHOWN = 12;
const some = (names: string[]) =>
  names.slice(0, NAMES_SHOWN).join(', ') + (names.length > NAMES_SHOWN ? ', …' : '');

export const t = {
  points: {
    allOrNothing: (names: string[]) =>
      `${names.join(', ')}: a solution gets 100 points if it passes every test, and otherwise none.`,
    share: 'Share the points among the tests',
    shared: 'The tests now share 100 points',
    outdated: 'Earlier submissions keep their scores until you rejudge or collect them again.',
  },
  none: 'No problems yet',
  noneHint: 'Drop packages or a folder of tests anywhere on this page, or write a problem here.',
  add: 'Add problems',
  create: 'Write a problem',
  limits: 'Limits',
  tests: 'Tests',
  solutions: 'Jury solutions',
  up: 'Move up',
  down: 'Move down',
  move: 'Swap them',
  moveTitle: 'Change labels that teams have seen?',
  moveBody: (one: Labelled, other: Labelled) =>
    `The contest has started. ${one.name} becomes ${other.label}, and ${other.name} becomes ${one.label}.`,
  verifyAll: 'Verify all',
  verifying: 'Verifying',
  unverified: 'Not verified',
  warnings: (warnings: number) => count(warnings, 'warning'),
  paused: 'Paused',
  changedOnDisk: 'Changed on disk',
  outdated: (submissions: number) => `${submissions} to rejudge`,

  formats:
    'ICPC, Kattis, DOMjudge, Polygon, CMS, omegaUp and SIO2 packages, a plain folder of inputs and outputs, or a whole contest. You can also drop them on the page.',
  archives: 'Choose archives',
  folder: 'Choose a folder',
  path: 'Path of a package',
  pathHint: 'A folder or an archive on this computer: a package, several, or a contest.',
  links: 'Watch folders for changes',
  import: 'Import',

  imports: 'Imports',
  uploading: 'Uploading…',
  updated: 'New version',
  found: (format: string, tests: number, samples: number, solutions: number) =>
    `${format} · ${count(tests, 'test')} · ${count(samples, 'sample')} · ${count(solutions, 'jury solution')}`,
  kept: (parts: string[]) => `Kept as edited here: ${parts.join(', ')}.`,
  clear: 'Clear the finished',
  review: {
    waits: 'Read, and not imported yet.',
    open: 'Review…',
    title: (subject: string) => `Import ${subject}`,
    action: (problems: number) =>
      problems > 0 ? `Import ${count(problems, 'problem')}` : 'Import',
    problems: 'Problems to import',
    onlyProblems: 'Take only the problems',
    isNew: 'New',
    failures: (failures: number) =>
      `${count(failures, 'package')} cannot be imported, and will be left out.`,
    unrelated: (source: string, existing: string) =>
      `${source} has the id of ${existing}, and looks like another problem`,
    revision: (source: string, existing: string) =>
      `${source} looks like a new revision of ${existing}`,
    separate: 'Add it as a problem of its own',
    replace: (existing: string) => `Make it the new version of ${existing}`,
    started: 'The contest has started. Its settings and logins stay unless you tick them.',
    takesSettings: (format: string) => `Take the settings of this ${format}`,
    takesSubmissions: (submissions: number) =>
      `Take its clock and ${count(submissions, 'submission')}`,
    submissionsHint:
      'The contest then stands where it was left, with the same board. This needs its settings and teams.',
    changes: 'Settings that differ',
    setting: 'Setting',
    before: 'Now',
    after: 'Imported',
    takesTeams: 'Take its teams and accounts',
    added: (names: string[]) => `${count(names.length, 'new team')}: ${some(names)}`,
    updated: (names: string[]) => `${count(names.length, 'team')} to update: ${some(names)}`,
    account: (role: string, username: string, isNew: boolean) =>
      `${role} ${username}: ${isNew ? 'a new account' : 'replaces the account of that name'}`,
    madePasswords: (accounts: number) =>
      `Podium makes ${count(accounts, 'password')}, and shows the login slips next.`,
    done: (problems: number, teams: number) =>
      `Imported ${count(problems, 'problem')}${teams > 0 ? ` and ${count(teams, 'team')}` : ''}`,
  },
  tooManyFiles: (folder: string, max: number) =>
    `${folder} has more than ${max} files. Choose a package’s own folder, or make an archive of it.`,

  statement: 'Statement',
  statementHint: 'In Markdown, with formulas between dollar signs.',
  sampleInput: 'Sample input',
  sampleAnswer: 'Sample output',
  createHint: 'Next you can add secret tests, and set the limits.',
  createAction: 'Create problem',
};
