// The text of the results, statistics and similarity pages.

import { count } from '$lib/text/plural';

export const t = {
  steps: 'Wrap up',
  settle: 'Settle what is open',
  settled: 'Nothing is pending.',
  optional: 'These can be left as they are, but cannot be ruled on once the results are final.',
  lapsed: (marks: number) =>
    `The points of ${count(marks, 'mark')} are left out, because their submissions do not count.`,
  endsAppeals: 'Teams can still appeal. After this they cannot.',
  resolver: 'Hold the ceremony',
  resolverHint: 'Reveals the frozen board from the bottom up, with medals and first solves.',
  resolverAction: 'Open the resolver',
  thaw: 'Show everyone the results',
  frozen: 'The public scoreboard is still frozen.',
  notFrozen: 'The public scoreboard hides nothing.',
  finalize: 'Make the results final',
  finalizeHint: 'After this, nothing can change the standings.',
  finalizeAction: 'Finalize',
  finalizeTitle: 'Make the results final?',
  finalizeBody:
    'The scoreboards and exports are sealed as they are now, and rejudges, rulings and changes of the clock are refused. An admin can reopen the results.',
  finalized: (when: string) => `Final since ${when}.`,
  reopen: 'Reopen',
  reopenTitle: 'Reopen the results?',
  reopenBody:
    'The scoreboard says again that it is not final, and takes up the changes made to teams and labels since.',

  toPrint: 'Scoreboard, to print',
  handOn: {
    title: 'Hand on and publish',
    package: 'Contest package',
    packageHint:
      'Problems with their secret tests, teams, submissions and unfrozen results, in the ICPC’s formats. Podium imports it as the same contest.',
    passwords: 'Keep the teams’ passwords working. The package then holds their hashes.',
    findGaps: 'What will other systems miss?',
    noGaps: 'The ICPC’s formats express all of this contest.',
    site: 'Web site',
    siteHint:
      'Statements, the final board and statistics. Unpack it, and open index.html or put it on any web server.',
    siteWaits:
      'Statements, the final board and statistics. It is ready when the contest has ended.',
    solutions: 'With the jury’s accepted solutions',
    siteReveals: 'The public board is still frozen, and the site shows the true results.',
  },
  exports: 'Exports',
  view: 'Standings to export',
  views: {
    revealed: 'The true results',
    public: 'As the public sees them now',
    jury: 'The true results, with secret teams',
  },
  secret: 'The scoreboard is frozen, and these files give away what it hides.',
  frozenSources:
    'These files hold no frozen verdict, but sources.zip has the teams’ code, which anyone can run.',
  notFinal: 'The results are not final, and each file’s name says so.',
  files: {
    'standings.xlsx': 'Standings, for a spreadsheet',
    'standings.csv': 'Standings, as plain text',
    'standings.html': 'A scoreboard page that needs no server',
    'results.tsv': 'For the ICPC’s registration system',
    'submissions.csv': 'Every submission and its verdict',
    'sources.zip': 'All sources',
  },
  publicFiles: {
    'submissions.csv':
      'The submissions that the public board counts, with the verdicts that it shows',
    'sources.zip': 'The sources of those submissions',
  },
  tsvOptions: 'Options for results.tsv',
  fullRanks: 'Time also separates the teams below the medals',
  honors: 'Name Highest Honors, High Honors and Honors',
  event: 'The whole event',
  eventHint:
    'With tests, accounts and every verdict, frozen or not. Unpacked, it is a folder that Podium opens.',

  statistics: {
    hint: 'The freeze hides nothing here.',
    none: 'Nothing to count yet',
    noneHint: 'The charts appear with the first submission.',
    submissions: 'Submissions',
    accepted: 'Accepted',
    rejected: 'Rejected',
    pending: 'Pending',
    medianWait: 'Median wait',
    longestWait: 'Longest wait',
    timeline: 'Submissions over time',
    allProblems: 'All problems',
    byProblem: 'Submissions by problem',
    byLanguage: 'Submissions by language',
    bySolved: 'Teams by problems solved',
    teams: 'Teams',
    verdicts: 'Verdicts',
    tried: 'Teams tried',
    solved: 'Teams solved',
    meanScore: 'Mean score',
    first: 'First to solve',
    firstAt: (teams: string[], minute: number) => `${teams.join(', ')}, minute ${minute}`,
  },

  similarity: {
    hint: 'Sources that are alike once names and layout are set aside. That is a lead, not proof: short solutions often look alike.',
    again: 'Compare again',
    old: 'Submissions have arrived or changed since this comparison.',
    none: 'No two teams’ sources are alike',
    compared: (submissions: number) => `${count(submissions, 'submission')} compared.`,
    found: (shown: number, total: number) =>
      shown < total ? `The likest ${shown} of ${total} pairs` : count(total, 'pair'),
    alike: 'Alike',
    earlier: 'Earlier',
    later: 'Later',
    compare: (first: number, second: number) => `Compare submissions ${first} and ${second}`,
    compareAction: 'Compare',
    title: (first: string, second: string) => `${first} and ${second}`,
    passages: (passages: number) => `${count(passages, 'shared passage')}, marked on both sides.`,
    cut: 'Only its beginning is shown.',

    noneLeft: 'No other two teams’ sources are alike',
    pair: (first: number, second: number) => `submissions ${first} and ${second}`,
    dismiss: 'Dismiss…',
    dismissTitle: 'Dismiss this pair',
    dismissBody: (first: string, second: string) =>
      `${first} and ${second} move to the dismissed pairs, until one of them submits to this problem again.`,
    dismissAction: 'Dismiss pair',
    dismissed: 'Dismissed pairs',
    dismissedBy: (by: string, reason: string) => `Dismissed by ${by}: ${reason}`,
    restore: 'List it again',

    templates: 'Templates',
    templatesHint:
      'Code that teams may share, such as a school’s template, is left out of every source in this event.',
    addTemplate: 'Exclude a template…',
    sharedIsTemplate: 'The shared code is a template…',
    templateTitle: 'Exclude a template',
    templateCode: 'Code',
    templateHint:
      'At most 64 KiB. Keep any solution out of it, or copies of that solution are no longer found.',
    templateFile: 'Read a file',
    templateTooLarge: 'A template can have at most 64 KiB.',
    templateAction: 'Exclude template',
    addedBy: (by: string, when: string) => `Excluded by ${by} on ${when}`,
    removeTemplateTitle: 'Compare this code again?',
    removeTemplateBody: (name: string) =>
      `“${name}” is removed, and teams that share it may be listed again.`,
  },
};
