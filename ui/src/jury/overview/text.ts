// The text of the overview.

import { count } from '$lib/text/plural';

export const t = {
  checklist: {
    title: 'Get ready',
    problems: 'Add problems',
    problemsHint: 'Drop in packages or a folder of tests, anywhere on this page.',
    problemsDone: (problems: number) => `${count(problems, 'problem')} ready.`,
    teams: 'Add teams',
    teamsHint: 'From a spreadsheet, pasted names, or just a number.',
    teamsOpen: 'Teams may register themselves.',
    teamsDone: (teams: number, signedIn: number) =>
      `${count(teams, 'team')}, of which ${signedIn} signed in.`,
    teamsElsewhere: (teams: number) =>
      `${count(teams, 'team')} of the event ${teams === 1 ? 'is' : 'are'} not in this contest.`,
    noProblems: 'This contest has no problems. Teams would have nothing to solve.',
    noTeams: 'This contest has no teams, and teams cannot register. Nobody could take part.',
    slips: 'Login slips',
    rules: 'Check the rules',
    rulesHint: (rules: string, length: string, freeze: string | false) =>
      `${rules.toUpperCase()} rules, ${length} long${freeze ? `, frozen for the last ${freeze}` : ''}.`,
    rulesAction: 'Change the rules',
    machine: 'Check this machine',
    machineHint: 'Optional. Compiles and runs a program in each language.',
    machineAction: 'Check now',
    machineResults: {
      ok: 'All is well.',
      warning: 'It can judge, with warnings.',
      failure: 'Something must be mended.',
    },
    details: 'See details',
    start: 'Start',
    startHint: 'Contestants see the problems from that moment on.',
    planned: (when: string) => `Starts by itself on ${when}.`,
  },

  address: {
    title: 'Contestants go to',
    what: 'the address',
    others: 'Also at',
    local:
      'Only this computer can reach this address. Connect it to the room’s network, and let Podium listen there.',
  },

  facts: {
    submissions: 'Submissions',
    signedIn: 'Teams signed in',
    questions: 'Open questions',
    queue: 'Waiting to be judged',
    undecided: 'Waiting for the jury',
  },
  latest: 'Latest submissions',
  all: 'See all',
  unusedFiles: (labels: string[]) =>
    `${labels.length === 1 ? 'Problem' : 'Problems'} ${labels.join(', ')} came with files that are not used, and that may change verdicts. Say what they are on the problem’s page.`,
  paused: (labels: string[]) =>
    `Judging is paused for ${labels.length === 1 ? 'problem' : 'problems'} ${labels.join(', ')}.`,
  next: {
    underWay: (name: string) => `${name} is under way.`,
    planned: (name: string, when: string) => `Next is ${name}, which starts by itself on ${when}.`,
    unplanned: (name: string) => `Next is ${name}. It waits for you to start or schedule it.`,
    go: (name: string) => `Go to ${name}`,
  },
  held: {
    notice:
      'A change of the clock or the feedback would have revealed results, so the public scoreboard stays frozen from where it was.',
    button: 'Follow the schedule…',
    title: 'Let the freeze follow the schedule?',
    nothing: 'No verdict would be revealed now.',
    action: 'Reveal',
  },
  ended: 'The contest has ended. Next, check, finalize and export the results.',
  endedFrozen: 'The contest has ended. Next, reveal the scoreboard and export the results.',
  toResults: 'Go to the results',

  clock: {
    title: 'Clock',
    started: 'Started',
    ends: 'Ends',
    endedAt: 'Ended',
    freezes: 'Freezes',
    duration: 'Duration',
    freeze: 'Frozen for the last',
    freezeHint: '0:00 for no freeze.',
    freezeFromNow: 'Freeze from now',
    startAt: 'Start at',
    from: 'From',
    to: 'To',
    fromStart: 'From the start',
    toPause: 'Up to the last break',
    merges: 'This overlaps time that already does not count, and the two become one interval.',
    frozenFor: 'Length of the freeze',
    thawed: 'Unfrozen',
    undoEnd: 'Run it again…',
    endedEarly: 'The contest was ended early. These are the lengths that it had before.',
    anyway: (action: string) => `${action} anyway`,
    hides: (verdicts: number) =>
      `The scoreboard would hide ${count(verdicts, 'verdict')} that it has already shown.`,
    freezesAtOnce: 'The scoreboard would be frozen at once.',
    conflict: {
      title: 'The clock has been changed since you opened this.',
      table: 'Changes of the clock',
      before: 'Before',
      now: 'Now',
      none: 'None',
      accept: 'Go on from the new clock',
    },
    unplan: 'Cancel the planned start',
    resume: 'Resume',
    breaks: 'Time that does not count',
    stillPaused: 'now',
    restore: 'Count it again',
    affected: (submissions: number) =>
      `${count(submissions, 'submission')} would begin or cease to count.`,
    reopens: 'The contest would be running again.',
    holdsFreeze:
      'The scoreboard stays frozen from where it is, so that no hidden result is revealed.',
    freezesAgain:
      'The scoreboard would freeze again for new submissions. What it has shown stays shown.',
    extraEnds: 'Extra time ends',
    extraRuns: 'Teams with extra time are still playing.',
    extraPaused: 'Teams with extra time are paused.',
    finishes: 'The contest would be over.',
    changes: {
      start: {
        button: 'Start contest',
        title: 'Start the contest?',
        action: 'Start now',
        body: 'Teams see the problems and the clock starts. This cannot be undone.',
      },
      plan: {
        button: 'Schedule…',
        title: 'Schedule the start',
        action: 'Schedule',
        body: 'Teams see a countdown, and the contest starts by itself.',
      },
      pause: {
        button: 'Pause',
        title: 'Pause the contest?',
        action: 'Pause now',
        body: 'Every team’s clock stops, and teams cannot submit until you resume. Judging goes on.',
      },
      resize: {
        button: 'Change length…',
        title: 'Change the length',
        action: 'Change length',
        body: 'Unless you change the freeze, a frozen scoreboard stays frozen from the same time on.',
      },
      end: {
        button: 'End now',
        title: 'End the contest now?',
        action: 'End contest',
        body: 'Teams can no longer submit, except those with extra time.',
      },
      remove_interval: {
        button: 'Remove an interval…',
        title: 'Remove an interval',
        action: 'Remove interval',
        body: 'For a power cut or a fire drill: this time does not count, and the end moves later by as much.',
      },
      restore_interval: {
        button: 'Count it again',
        title: 'Count this time again?',
        action: 'Count it again',
        body: 'The end moves earlier by as much.',
      },
      thaw: {
        button: 'Unfreeze the scoreboard',
        title: 'Unfreeze the scoreboard?',
        action: 'Unfreeze',
        body: 'Everyone sees the true results at once. If you plan a ceremony, run the resolver first. This cannot be undone.',
      },
    },
  },
};
