// Which contest a team is led on to.

import { expect, test } from 'vitest';
import type { Api } from '$lib/api/types';
import { nextContest } from '../src/contestant/next-contest';

/** `running 5` is a running contest that started at the moment 5. The first is the shown one. */
test.for<[string[], string | undefined]>([
  [['ended 1', 'waiting 9', 'waiting 5'], 'waiting 5'],
  [['ended 1', 'waiting'], 'waiting'],
  [['ended 1', 'waiting 9', 'paused 5'], 'paused 5'],
  [['ended 5', 'ended 1'], undefined],
  [['running 1', 'running 5'], 'running 5'],
  [['running 5', 'running 1'], undefined],
  [['running 1', 'waiting 5'], undefined],
  [['waiting 9', 'running 1'], 'running 1'],
  [['waiting 9', 'waiting 5'], 'waiting 5'],
  [['waiting 5', 'waiting 9', 'waiting'], undefined],
])('from the first of %j, the next is %s', ([ids, expected]) => {
  const contests = ids.map((id) => {
    const [phase, start] = id.split(' ');
    return { id, phase: phase as Api['Phase'], schedule: { start: start ? Number(start) : null } };
  });
  expect(nextContest(contests[0], contests)?.id).toBe(expected);
});
