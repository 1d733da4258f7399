// The text of the scoreboard page.

export const t = {
  view: 'View',
  kinds: { jury: 'True results', public: 'As the public sees it' },
  projector: 'Open the projector',
  secret: 'The public board is frozen. This one shows the true results: keep it off the projector.',
};
