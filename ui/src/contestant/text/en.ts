// The contestant site's text in English.

import { count } from '$lib/text/plural';

export const en = {
  signIn: {
    hint: 'Sign in with the username and password on your slip.',
    bySeat: (team: string) => `Continue as ${team}`,
    register: 'Register a team',
    registerHint: 'Choose a name and a password for your team.',
    registerAction: 'Register',
    haveAccount: 'I already have a password',
    teamName: 'Team name',
    organization: 'School or organization (optional)',
    board: 'Public scoreboard',
    noContest: 'Your team is not in a contest yet. Ask the organizer to enter it.',
    join: (contest: string) => `Join ${contest}`,
  },

  layout: {
    account: 'Team menu',
    unread: (messages: number) => `${messages} unread`,
    paused: 'The contest is paused. Your code is kept, and you can submit when it resumes.',
    ended: 'The contest has ended. Your submissions and their verdicts stay here.',
    practice:
      'The contest has ended. You can go on submitting for practice, outside the scoreboard.',
    otherRunning: (contest: string) => `${contest} is under way.`,
    switchTo: 'Go to it',
  },

  problems: {
    title: 'Problems',
    waiting: 'The problems appear here at the start',
    waitingHint: 'There is no need to reload. Meanwhile, read how judging works.',
    startsAt: (when: string) => `The contest starts on ${when}.`,
    none: 'The jury has not added problems yet',
    limits: 'Limits',
    result: 'Your result',
    best: 'Your best submission',
    untried: 'Not tried',
    latest: 'Latest from the jury',
  },

  solve: {
    title: 'Your solution',
    jump: 'Go to your solution',
    code: 'Source code',
    codeHint: 'Type or paste your code, or drop a file here.',
    keys: 'Ctrl+Enter submits. Esc, then Tab leaves the editor.',
    stored: 'Your code is kept in this browser as you type.',
    notStored: 'This browser cannot keep your code. Copy it somewhere before you close the page.',
    choose: 'Choose files',
    removeFiles: 'Remove the files',
    outputs: (names: string) => `Send your output files, or one zip of them: ${names}`,
    detect: 'Detect the language',
    detected: (language: string) => `${language} (detected)`,
    entry: 'Main file or class (optional)',
    submit: 'Submit',
    submitIn: (seconds: number) => `Submit in ${seconds} s`,
    sent: (label: string) => `Submitted to problem ${label}`,
    nothing: 'Type your code or choose a file first.',
    tooLarge: (size: string, limit: string) => `That is ${size}, and the limit is ${limit}.`,
    retrying:
      'Not sent yet: the server cannot be reached. It is sent as soon as the network is back, and will not count twice.',
    stop: 'Stop trying',
    history: 'Your submissions to this problem',
  },

  trial: {
    samples: 'Run on the samples',
    own: 'Run on your own input',
    input: 'Your input',
    run: 'Run',
    title: 'Trial run',
    hint: 'A trial does not count, and costs no penalty.',
    finished: 'Finished',
    yours: 'Your output',
    expected: 'Expected output',
  },

  submissions: {
    title: 'Submissions',
    one: (label: string, time: string) => `Submission to ${label} at ${time}`,
    none: 'You have not submitted yet',
    noneHint: 'Open a problem, then type your code or choose a file.',
    judged: (label: string, verdict: string) => `Problem ${label}: ${verdict}`,
    samples: (passed: number, all: number) => `Samples: ${passed} of ${all} passed`,
    edit: 'Open in the editor',
    replace: 'Replace the code in the editor?',
    replaceHint: 'The editor holds other code for this problem, which would be lost.',
    replaceAction: 'Replace it',
    late: 'It arrived after the end, so it counts only if the jury admits it.',
    withheld: 'In this contest, verdicts are shown once the jury reveals the results.',
  },

  clarifications: {
    title: 'Clarifications',
    ask: 'Ask the jury',
    askHint: 'Other teams do not see your question.',
    about: 'About',
    general: 'General',
    question: 'Your question',
    send: 'Send question',
    none: 'No messages yet',
    noneHint: 'Answers and announcements appear here as they are sent.',
    announcement: 'Announcement',
    message: 'Message from the jury',
    answer: 'Answer from the jury',
    early: 'Before the start',
    waiting: 'Waiting for an answer',
    closed: 'Closed without an answer',
  },

  printing: {
    title: 'Printing',
    hint: 'Staff bring the pages to your seat.',
    name: 'Title',
    text: 'Text to print',
    file: 'Load a file',
    send: 'Send to the printer',
    list: 'Your printouts',
    waiting: 'Waiting',
    done: 'Delivered',
  },

  help: {
    title: 'Help',
    rules: 'Rules',
    duration: (length: string) => `The contest lasts ${length}.`,
    extra: (length: string) => `Your team has ${length} of extra time.`,
    icpc: 'A problem is solved when a submission passes every test. Teams are ranked by what they solve, then by the least time.',
    timeFrom: {
      contest_start:
        'A solved problem adds the minutes from the start of the contest to your time.',
      first_opening: 'A solved problem adds the minutes since you first opened it to your time.',
      not_counted: 'The minute in which you solve a problem does not count.',
    },
    penalty: (minutes: number) =>
      `Each rejected submission adds ${count(minutes, 'minute')}, if you then solve that problem.`,
    compileErrorsCost: 'A compile error counts as a rejected submission.',
    compileErrorsFree: 'A compile error costs nothing.',
    counts: {
      best_per_subtask:
        'Your score for a problem adds up your best result in each subtask, over all your submissions.',
      best_submission: 'Your score for a problem is that of your best submission.',
      last_submission: 'Your score for a problem is that of your last submission.',
    },
    freeze: (length: string) => `The scoreboard is frozen for the last ${length}.`,
    gap: (seconds: number) =>
      `Wait ${count(seconds, 'second')} between submissions to the same problem.`,
    streams:
      'Read from standard input and write to standard output, unless the problem names files. Write nothing but the answer.',
    verdicts: 'Verdicts',
    languages: 'Languages',
    compile: 'Compile',
    run: 'Run',
    factors: (time: string, memory: string) => `Time limit ×${time}, memory limit ×${memory}`,
  },

  explanations: {
    AC: 'Your program passed every test.',
    PA: 'Your program earned some of the points, but not all.',
    PE: 'The output is not laid out as asked. Check its spaces and line breaks.',
    WA: 'Your program finished, but its output was wrong on a test.',
    TLE: 'Your program ran too long on a test. Look for a faster method, or an endless loop.',
    OLE: 'Your program wrote too much. Look for an endless loop, or leftover debugging output.',
    MLE: 'Your program used more memory than the limit.',
    RTE: 'Your program crashed, or ended with an exit code other than 0.',
    RFE: 'Your program tried something that is not allowed, such as using the network.',
    CE: 'Your program did not compile. The compiler’s messages say why.',
    JE: 'The judge failed, not your program. The jury has been told, and it costs you nothing.',
    VE: 'The problem’s checker failed, not your program. The jury has been told, and it costs you nothing.',
  },
};
