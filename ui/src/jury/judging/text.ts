// The text of the judging page.

import { count } from '$lib/text/plural';

export const t = {
  pause: 'Pause judging',
  resume: 'Resume judging',
  paused: 'Judging is paused. Submissions are still accepted, and wait in the queue.',
  waiting: 'Waiting',
  running: 'Running',
  undecided: 'Need a decision',
  freeSlots: 'Free slots',
  machines: 'Machines',

  queues: 'Queues',
  queuesHint: 'Served from the top down.',
  queue: 'Queue',
  urgencies: { urgent: 'Urgent', contest: 'Contest', normal: 'Practice', rejudge: 'Rejudge' },
  slow: (queue: string) => `${queue}, slow`,

  jobs: 'Live queue',
  idle: 'Nothing is waiting',
  idleHint: 'Submissions appear here until they are judged.',
  cancelled: (number: number) => `Judging of submission ${number} is cancelled`,
  cancelledHint: 'It has no verdict. Open it to queue it again.',
  cancelledIn: (rejudge: number) => `Rejudge ${rejudge} will not change it.`,
  waited: 'Waited',
  states: {
    queued: 'Queued',
    paused: 'Paused',
    held: 'Held: damaged file',
    in_progress: 'Running',
    remote: 'On another machine',
  },
  tests: (done: number, all: number) => `${done} of ${all} tests`,
  tries: (failed: number) => `${count(failed, 'failed try', 'failed tries')}`,
  steps: { prepare: 'Compiling', score: 'Scoring', test: (index: number) => `Test ${index + 1}` },

  addMachines: 'Add or revoke',
  local: 'This machine',
  hardware: (cores: number, memory: string) => `${count(cores, 'core')} · ${memory}`,
  speed: (share: string) => `speed ×${share}`,
  slot: (number: number) => `Slot ${number}`,
  free: 'Free',
  trial: 'A team’s trial',

  throughput: 'Judged each minute',
  judged: 'First judgings',
  rejudged: 'Rejudged',
  waitingTime: 'Waiting time',
  mean: 'Mean',
  longest: 'Longest',
};
