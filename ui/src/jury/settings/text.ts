// The text of a contest's settings.

import { count } from '$lib/text/plural';

export const t = {
  general: 'General',
  name: 'Contest name',
  purposeHint: 'It decides what the console shows, and changes no other setting.',
  noPurpose: 'None: show everything',
  duration: 'Duration',
  freeze: 'Frozen for the last',
  freezeHint: '0:00 for no freeze.',
  lengthElsewhere:
    'The contest has started, so its length is changed on the overview, with a preview.',
  isOpen: 'Teams may register themselves',
  isOpenHint: 'Otherwise only the teams that you add take part.',

  sitting: 'Sitting',
  ownTime: {
    on: 'Each team has its own time',
    hint: 'Teams start one by one or in shifts, within the contest’s duration. Until the end, only teams that have started see the problems and the scoreboard.',
    length: 'Time for each team',
    lengthHint: 'The contest’s end cuts a late start short.',
    tooLong: 'The contest’s end cuts this short for every team. Make the duration longer.',
    self: 'Teams start their own clocks',
    selfHint: 'The jury starts the teams that are in a shift.',
    offTitle: 'Let all teams begin now?',
    offBody: 'Without their own time, all teams see the problems at once.',
  },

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
  counted: 'Submissions that count',
  counteds: {
    all: 'All submissions',
    chosen: 'The one that the team chooses',
    tokened_and_last: 'Those with a token, and the last',
  },
  chosenHint: 'Until a team chooses one, all its submissions count.',
  rulesTitle: 'Change the rules after the start?',
  rulesBody: 'The scoreboard is computed again from all submissions, so ranks can change at once.',
  changeRules: 'Change the rules',
  decimals: 'Decimals',

  jury: 'The jury',
  questionCategories: 'Further subjects of questions',
  questionCategoriesHint: 'With commas between them, such as SysOps, Operations.',
  overridesNeedPassword: 'Ask for a password to set a verdict by hand',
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

  tokens: {
    on: 'Teams have tokens',
    hint: 'A token shows a team the score and every test of one submission.',
    withFeedback: {
      verdict:
        'Teams see every score without a token. To ration scores too, set the feedback to nothing.',
      groups:
        'Teams see every score without a token. To ration scores too, set the feedback to nothing.',
      tests: 'With this feedback, a token shows nothing new.',
    },
    initial: 'Tokens at the start',
    gain: 'New tokens',
    interval: 'New tokens every',
    maxHeld: 'Most held at once',
    maxUsed: 'Most used in all',
    gap: 'Gap between uses',
    perProblem: 'Each problem has its own tokens',
  },
  noLimit: 'No limit',

  submitting: 'Submitting',
  maxPerProblem: 'Most submissions to a problem',
  maxSubmissions: 'Most submissions in all',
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

  hidden: 'Settings that this kind of contest seldom needs are hidden.',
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
