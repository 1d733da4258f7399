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
    ended: (contest = 'The contest') =>
      `${contest} has ended. Your submissions and their verdicts stay here.`,
    practice: (contest = 'The contest') =>
      `${contest} has ended. You can go on submitting for practice, outside the scoreboard.`,
    otherRunning: (contest: string) => `${contest} is under way.`,
    otherNext: (contest: string) => `${contest} is next.`,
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
    score: 'Your score',
    subtasks: 'Points by subtask',
    one: (label: string) => `Problem ${label}`,
    untried: 'Not tried',
    uncounted: (submissions: number) => `${submissions} not counted`,
    unsent: 'Waiting to be sent',
    refused: 'Not sent',
    latest: 'Latest from the jury',
  },

  sitting: {
    waiting: 'The problems appear when your time begins',
    length: (length: string) => `You have ${length}.`,
    byYou: 'Start when you are ready.',
    byJury: 'The jury starts your time.',
    inShift: (shift: string) => `You are in shift ${shift}.`,
    startsAt: (when: string) => `Your shift starts on ${when}.`,
    startBy: (when: string) => `For your full time, start by ${when}.`,
    short: (length: string) => `The contest ends soon. If you start now, you have ${length}.`,
    paused: 'The contest is paused. You can start when it resumes.',
    missed: 'You did not start in time. The problems appear when everyone has finished.',
    start: 'Start my time',
    confirm: 'Start your time now?',
    confirmHint: (length: string) =>
      `You have ${length}. The clock cannot be stopped, and runs even if you close this page.`,
    confirmAction: 'Start',
    over: 'Your time is over. Others may still be sitting, so keep the problems to yourself.',
    practiceLater: 'Practice opens when everyone has finished.',
    help: (own: string, whole: string) =>
      `You have ${own} from your own start. The contest is open for ${whole}, and its end cuts a late start short.`,
    oneMachine: 'Use your account on one computer only. If that computer fails, tell the jury.',
  },

  rations: {
    submissions: (left: number) =>
      left > 0 ? `You have ${count(left, 'submission')} left.` : 'You have no submissions left.',
    capPerProblem: (limit: number) => `You can make ${count(limit, 'submission')} to each problem.`,
    cap: (limit: number) => `You can make ${count(limit, 'submission')} in all.`,
    tokens: (left: number) =>
      left > 0 ? `You have ${count(left, 'token')}.` : 'You have no tokens.',
    more: (time: string) => `More come in ${time}.`,
    wait: (time: string) => `You can use the next in ${time}.`,
    how: 'Open a submission to use one.',
    use: 'Use a token',
    confirm: 'Use a token on this submission?',
    confirmHint: (left: number) =>
      `You will see its score and every test’s result, and have ${count(left, 'token')} left.`,
    help: (initial: number, isPerProblem: boolean) =>
      `A token shows the score and every test’s result of one submission. You start with ${initial}${isPerProblem ? ' for each problem' : ''}.`,
    gain: (tokens: number, interval: string) =>
      `You get ${count(tokens, 'new token')} every ${interval}.`,
    maxHeld: (limit: number) => `You can hold at most ${count(limit, 'token')}.`,
    maxUsed: (limit: number) => `You can use at most ${count(limit, 'token')}.`,
    gap: (length: string) => `Wait ${length} between tokens.`,
    choose: 'Choose this submission',
    unchoose: 'Take the choice back',
    chooseHint: 'Only the submission that you choose counts for this problem.',
    isChosen: 'This submission counts, even if you send others.',
    counted: {
      chosen:
        'Open a submission to choose it as the one that counts. If you choose none, all count.',
      tokened_and_last:
        'Only your submissions with a token, and your last one that compiles, count.',
    },
    thenCounts: {
      best_per_subtask: 'Of those, your best result in each subtask is added up.',
      best_submission: 'Of those, the best gives your score.',
      last_submission: 'Of those, the last gives your score.',
    },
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
    chooseAgain: 'Choose it again',
    unreadable: (name: string) =>
      `${name} has changed on the disk, or the page was opened anew. Choose the file again, so that its saved version is used.`,
    history: 'Your submissions to this problem',
  },

  outbox: {
    waiting: (problem: string) => `${problem}: your submission is waiting`,
    offline:
      'Not sent yet: the server cannot be reached. It is sent as soon as the network is back, and will not count twice.',
    paused: 'Not sent yet: the contest is paused. It is sent as soon as the contest resumes.',
    notStored: 'This browser cannot store it, so keep this page open.',
    stop: 'Stop trying',
    sent: (problem: string) => `${problem}: your waiting submission has been sent`,
    refused: (problem: string) => `${problem}: your submission was refused`,
    leave: 'Sign out before your submission is sent?',
    leaveHint: 'It waits in this browser, and is sent only when your team signs in here again.',
  },

  outputs: {
    title: 'Output files',
    hint: 'Send a program, output files (or a zip of them), or both.',
    kept: 'You can send some of the files. Those that you sent before still count.',
    notKept: 'Files from your earlier submissions are not used.',
    required: 'Only a file can answer:',
    optional: 'Judged in place of your program, if you send them:',
    choose: 'Add output files',
    remove: 'Remove the output files',
    withCode: 'Send my code too',
    unknown: (name: string) => `No test takes a file called ${name}. Use one of the listed names.`,
  },

  trial: {
    samples: 'Run on the samples',
    own: 'Run on your own input',
    input: 'Your input',
    run: 'Run',
    title: 'Trial run',
    hint: 'A trial does not count, and costs no penalty.',
    result: 'See the result',
    finished: 'Finished',
    yours: 'Your output',
    expected: 'Expected output',
  },

  submissions: {
    title: 'Submissions',
    one: (label: string, time: string) => `Submission to ${label} at ${time}`,
    none: 'You have not submitted yet',
    noneHint: 'Open a problem, then type your code or choose a file.',
    several: (results: number) => `${results} new results`,
    samples: (passed: number, all: number) => `Samples: ${passed} of ${all} passed`,
    edit: 'Open in the editor',
    replace: 'Replace the code in the editor?',
    replaceHint: 'The editor holds other code for this problem, which would be lost.',
    replaceAction: 'Replace it',
    standings: {
      late: 'It arrived after the end, so it counts only if the jury admits it.',
      practice: 'It is practice, and does not count on the scoreboard.',
      ignored:
        'The jury has decided that this submission does not count. You can ask why under Clarifications.',
    },
    cancelled: 'This submission was not judged. You can ask the jury why under Clarifications.',
    withheld: 'In this contest, verdicts are shown once the jury reveals the results.',
  },

  marks: {
    title: 'From the jury',
    byHand: 'Added or taken by the jury',
    effect: (score: string, marks: string) =>
      `Your score on this problem is ${score}. The jury’s marks changed it by ${marks}.`,
    news: 'The jury has marked this submission.',
  },

  appeals: {
    results: 'Open a submission to see its result on every test.',
    open: 'If you think that a result is wrong, you can appeal it there.',
    start: 'Appeal this result',
    hint: 'If you think that this result is wrong, tell the jury why.',
    reason: 'What is wrong with the result?',
    reasonHint: 'Only the jury reads this. Name the test or the line, if you can.',
    send: 'Send the appeal',
    showTest: 'Show the test',
    input: 'Input',
  },

  clarifications: {
    title: 'Clarifications',
    ask: 'Ask the jury',
    askHint: 'Other teams see your question only if the jury answers it for everyone.',
    about: 'About',
    general: 'General',
    question: 'Your question',
    send: 'Send question',
    sent: 'Question sent',
    asked: 'A team asked:',
    several: (messages: number) => `${messages} new messages from the jury`,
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
    sent: 'Sent to the printer',
    replace: 'Replace the text?',
    replaceHint: 'The text that is in the box now would be lost.',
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
    terminal: 'Submitting from a terminal',
    script:
      'This script submits a file and prints its verdict. Name the file after the problem’s letter.',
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
