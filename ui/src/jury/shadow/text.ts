// The text of shadow mode.

import { count } from '$lib/text/plural';

export const t = {
  hint: 'Judges another system’s contest here too, and shows what differs.',
  none: 'This contest shadows no other system',
  noneHint:
    'Import the same problems first. The clock, the teams and the submissions then come from the other system.',
  start: 'Shadow another system',
  startAction: 'Start shadowing',
  change: 'Source',
  resume: 'Follow again',
  stop: 'Stop',
  stopTitle: 'Stop following?',
  stopBody: 'The comparison stays, and the password is forgotten.',

  kind: 'Read from',
  kinds: { api: 'A Contest API', package: 'A saved contest package' },
  address: 'Address of the contest',
  addressHint: 'Such as https://judge.example/api/contests/finals',
  path: 'Package',
  pathHint: 'A zip or a folder on this computer.',
  username: 'Username',
  usernameHint: 'An account there that may read all submissions and judgements.',
  password: 'Password',
  passwordKept: 'Leave it empty to keep the password.',
  untrusted: 'No known authority has signed this certificate',
  untrustedBody:
    'No password has been sent. Compare its SHA-256 fingerprint with the one on the other system:',
  trust: 'It is the same. Trust this certificate',

  phases: {
    stopped: 'Stopped',
    reading: 'Catching up',
    following: 'Following',
    complete: 'All read',
    failing: 'Held up',
  },
  counts: {
    agreeing: 'Agree',
    differing: 'Differ',
    held: 'Held',
    waiting_here: 'Waiting here',
    waiting_there: 'Waiting there',
    deleted: 'Deleted there',
    unexplained: 'To explain',
  },

  held: (submissions: number) => `${count(submissions, 'submission')} held`,
  heldIds: (ids: string[]) =>
    `There: ${ids.slice(0, 10).join(', ')}${ids.length > 10 ? ` and ${ids.length - 10} more` : ''}`,
  matches: 'Problems and languages',
  matchesHint: 'What was judged under another match is judged again.',
  problems: 'Problems',
  languages: 'Languages',
  unmatched: 'No match',

  verdicts: 'Verdicts that differ',
  noVerdicts: 'No verdict differs.',
  submission: 'Submission',
  there: 'There',
  here: 'Here',
  sameEffect: 'Counts the same',
  borderline: 'Borderline',
  test: (number: number) => `test ${number}`,
  points: (score: string) => `${score} points`,
  of: (time: string, limit: string) => `${time} of ${limit}`,

  ranks: 'Ranks that differ',
  noRanks: 'No rank or total differs.',
  byScoreboard: 'Compared with the other system’s own scoreboard.',
  byVerdicts: 'From each side’s verdicts, on the submissions that both have judged.',
  totals: (rank: number, score: string, isScored: boolean) =>
    `Rank ${rank}, ${score} ${isScored ? 'points' : 'solved'}`,
  minutes: (minutes: number) => count(minutes, 'minute'),

  explanation: 'Explanation',
  explain: 'Explain',
  explainAll: 'Explain all',
  explainTitle: (differences: number) => `Explain ${count(differences, 'difference')}`,
  explainAction: 'Mark as explained',
  reasonHint: 'It goes in the audit log, and holds until either result changes.',
  unexplain: 'Take back',
};
