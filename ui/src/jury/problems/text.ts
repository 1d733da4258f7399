// The text of the problem list and of imports.

import { count } from '$lib/text/plural';

type Labelled = Record<'name' | 'label', string>;

export const t = {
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
    'ICPC, Kattis, DOMjudge, Polygon, CMS, omegaUp and SIO2 packages, or a plain folder of inputs and outputs. You can also drop them on the page.',
  archives: 'Choose archives',
  folder: 'Choose a folder',
  path: 'Path of a package',
  pathHint: 'A folder or an archive on this computer, or a folder of packages.',
  links: 'Watch folders for changes',
  import: 'Import',

  imports: 'Imports',
  uploading: 'Uploading…',
  updated: 'New version',
  found: (format: string, tests: number, samples: number, solutions: number) =>
    `${format} · ${count(tests, 'test')} · ${count(samples, 'sample')} · ${count(solutions, 'jury solution')}`,
  kept: (parts: string[]) => `Kept as edited here: ${parts.join(', ')}.`,
  clear: 'Clear the finished',
  tooManyFiles: (folder: string, max: number) =>
    `${folder} has more than ${max} files. Choose a package’s own folder, or make an archive of it.`,

  statement: 'Statement',
  statementHint: 'In Markdown, with formulas between dollar signs.',
  sampleInput: 'Sample input',
  sampleAnswer: 'Sample output',
  createHint: 'Next you can add secret tests, and set the limits.',
  createAction: 'Create problem',
};
