// The text of the pages for sheets and certificates.

export const t = {
  title: 'Hand back',
  open: 'Open',
  links: {
    sheets: 'For each team: scores, tests, code and your comments, ready to print.',
    certificates: 'For everyone who took part, or for the medallists.',
    awards: 'Ranks and medals among all teams and in each category.',
    appeals: 'Show teams their full results, and answer their appeals.',
    rankings: 'One result from several contests.',
  },
  sheetsHint: 'Each team’s sheet begins a new page.',
  whose: 'For',
  everyone: 'Everyone who took part',
  group: (name: string) => `Group ${name}`,
  ranks: 'With places and medals',
  awarded: 'Only medals and mentions',
  date: 'Place and date',
  signers: 'Signed by',
  signersHint: 'Up to three, separated by semicolons.',
  download: 'Download as a page',
  secret: 'The scoreboard is frozen, and these pages give away what it hides.',
};
