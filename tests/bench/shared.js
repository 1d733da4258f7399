// What the benchmarks here have in common.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { binary } from '../support/podium.js';

export const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)];

/**
 * Runs `work` with a stand-in for a test's context, so that it can use the functions in `support/`.
 */
export async function scoped(work) {
  const cleanups = [];
  try {
    return await work({ after: (cleanup) => cleanups.push(cleanup) });
  } finally {
    for (const cleanup of cleanups) await cleanup();
  }
}

export function makeEvent(folder, packages, roster, program = binary('podium')) {
  const podium = (args) => execFileSync(program, args);
  const event = join(folder, 'event');
  podium(['new', event, '--submit-gap', '0', '--freeze', '0:00:00']);
  podium(['import', event, ...packages]);
  writeFileSync(join(folder, 'teams.csv'), `id,name,username,password\n${roster.join('\n')}`);
  podium(['teams', 'import', event, join(folder, 'teams.csv')]);
  return event;
}
