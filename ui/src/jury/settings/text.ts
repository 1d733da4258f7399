// The text of a contest's settings.

import { count } from '$lib/text/plural';

export const t = {
  general: 'General',
  name: 'Contest name',
  duration: 'Duration',
  freeze: 'Frozen for the last',
  freezeHint: '0:00 for no freeze.',
  lengthElsewhere:
    'The contest has started, so its length is changed on the overview, with a preview.',
  isOpen: 'Teams may register themselves',
  isOpenHint: 'Otherwise only the teams that you add take part.',

  rules: 'Rules',
  kind: 'Ranking',
  kinds: { icpc: 'ICPC: problems solved, then time', ioi: 'IOI: points' },
  penalty: 'Penalty minutes for a rejection',
  timeFrom: 'Time is counted',
  timeFroms: {
    contest_start: 'From the start of the contest',
    first_opening: 'From first opening the problem',
    not_counted: 'Not at all',
  },
  compileErrorsCost: 'Compile errors cost a penalty',
  counts: 'A problem’s score is',
  countings: {
    best_per_subtask: 'The best result in each subtask',
    best_submission: 'The best submission',
    last_submission: 'The last submission',
  },
  rulesTitle: 'Change the rules after the start?',
  rulesBody: 'The scoreboard is computed again from all submissions, so ranks can change at once.',
  changeRules: 'Change the rules',
  decimals: 'Decimals',
  medals: { gold: 'Gold medals', silver: 'Silver medals', bronze: 'Bronze medals' },

  seeing: 'What teams see',
  feedback: 'Feedback',
  feedbacks: {
    hidden: 'Nothing until the results are revealed',
    verdict: 'The verdict, and the samples',
    groups: 'Also each group, with its first failed test',
    tests: 'Also every test’s verdict, time and memory',
  },
  board: 'The scoreboard is shown to',
  boards: { public: 'Anyone on the network', teams: 'Teams and the jury', jury: 'The jury alone' },
  trials: 'Teams may try their code on the samples or their own input',
  printing: 'Teams may print',
  practice: 'Teams may practise after the end',

  submitting: 'Submitting',
  languages: 'Allowed languages',
  languagesHint: 'With none ticked, all that are installed are allowed.',
  gap: 'Seconds between submissions to a problem',
  size: 'Largest source, in KiB',

  sharing: 'Sharing the judge with other contests',
  urgent: 'Urgent: judged before all others',
  priority: 'Priority',
  priorityHint: 'A contest waits while one of higher priority has work.',
  weight: 'Weight',
  weightHint: 'At equal priority, judging time is divided by weight.',

  save: 'Save settings',
  remove: 'Remove contest',
  removeTitle: (name: string) => `Remove ${name}?`,
  removeBody: (teams: number) =>
    `Its problems and settings are removed${teams > 0 ? `, and so are the logins of ${count(teams, 'team')} that no other contest has` : ''}. This works only while no team has done anything in it.`,

  teamsFrom: 'Teams',
  noTeams: 'Start with no teams',
  sameTeams: (contest: string) => `The same as ${contest}`,
  create: 'Create contest',
};
