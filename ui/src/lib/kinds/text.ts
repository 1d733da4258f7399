// The names of the kinds of contest.

export const t = {
  label: 'Kind of contest',
  names: { icpc: 'ICPC round', olympiad: 'Olympiad', exam: 'Class exam', practice: 'Practice' },
  hints: {
    icpc: 'Problems solved, then time. A public scoreboard, with balloons.',
    olympiad: 'Points by subtask. Only the jury sees the scoreboard.',
    exam: 'Points, with every test’s result. Only you see the scoreboard.',
    practice: 'Points, with every test’s result. Submitting goes on after the end.',
  },
};
