// The text of marks and appeals in the console.

export const t = {
  marks: {
    title: 'Marks and comments',
    none: 'Add or take points with a reason, or click a line’s number to comment on it.',
    noneUnscored: 'Click a line’s number to comment on it. The team reads your comments.',
    add: 'Add a mark',
    save: 'Add the mark',
    text: 'Comment or reason',
    textHint: 'The team reads this, once it may see the verdict.',
    points: 'Points',
    pointsHint:
      'Negative to take points, empty for a comment. They change the team’s score on this problem, whichever of its submissions is best.',
    file: 'File',
    from: 'From line',
    to: 'To line',
    onLine: (line: number) => `Comment on line ${line}`,
    withdraw: 'Withdraw',
    withdrawTitle: 'Withdraw this mark?',
    sum: (tested: string, marks: string, score: string, most: string) =>
      `The team’s score on this problem: ${tested} from tests, ${marks} by hand, ${score} of ${most}.`,
    bounded:
      'A score stays between 0 and the problem’s points, so not all of the marks take effect.',
    elsewhere: 'The sum includes marks on the team’s other submissions.',
    all: 'Marks given',
    allNone: 'No marks yet',
    allNoneHint: 'Open a submission to add or take points, or to comment on its lines.',
  },
  appeals: {
    none: 'No appeals',
    noneHint: 'Appeals appear here, and must be answered before the results can be final.',
    about: (team: string, problem: string, submission: number) =>
      `${team} · ${problem} · submission ${submission}`,
    answer: 'Answer',
    answerTitle: 'Answer the appeal',
    send: 'Send the answer',
    decision: 'Decision',
    decisions: { rejected: 'Rejected', upheld: 'Upheld' },
    text: 'Answer to the team',
    textHint: 'An answer cannot be changed. The audit log records it, with the change of score.',
    unchanged:
      'The score has not changed since the appeal, and the answer does not change it. If it should, first rejudge the submission, set its verdict or add a mark.',
    toAppeals: 'Appeals',
  },
  afterEnd: {
    title: 'After the end',
    hint: 'These begin when the last team has finished.',
    shows_results: 'Teams see their results on every test',
    shows_tests: 'Teams see the tests’ inputs and answers',
    takes_appeals: 'Teams can appeal',
    save: 'Save',
    waiting: 'Some team has not finished, so teams get none of this yet.',
    withheld:
      'Feedback is hidden, so teams get none of this until you unfreeze the board or show them their own results.',
    release: 'Show teams their own results',
    final: 'The results are final, so no more appeals are taken.',
    open: 'Teams can appeal now.',
  },
};
