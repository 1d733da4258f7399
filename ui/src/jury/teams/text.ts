// The text of the team pages.

import { count } from '$lib/text/plural';

export const t = {
  total: (teams: number) => count(teams, 'team'),
  none: 'No teams yet',
  noneHint: 'Add them from a spreadsheet, paste their names, or make a number of them.',
  add: 'Add teams',
  id: 'Id',
  organization: 'Organization',
  groups: 'Groups',
  groupsHint: 'With commas between them.',
  location: 'Seat',
  country: 'Country',
  countryHint: 'Three letters, such as MEX.',
  externalId: 'ICPC id',
  ranking: 'On the scoreboard',
  rankings: { ranked: 'Ranked', unranked: 'Unranked', secret: 'Secret' },
  rankingHint:
    'An unranked team is shown without a place. A secret one is shown to the jury alone.',
  seatAddress: 'Seat’s IP address',
  seatAddressHint: 'For signing in by seat, if the event allows it.',
  extraTime: 'Extra time',
  adjustment: 'Minutes added to its time',
  adjustmentHint: 'A negative number takes minutes off.',
  submissions: 'Submissions',

  removeTitle: (team: string) => `Remove ${team}?`,
  removeBody:
    'It leaves this contest and its scoreboard. If it is in no other contest, its login stops working.',
  newPassword: 'New password',
  newPasswordTitle: (team: string) => `A new password for ${team}`,
  newPasswordHint: 'Leave it empty, and Podium makes one. The team is signed out.',
  setPassword: 'Set password',
  newPasswords: 'New passwords for all',
  newPasswordsTitle: 'Make new passwords for all teams?',
  newPasswordsBody: (teams: number) =>
    `${count(teams, 'team')} will be signed out, and the slips that were handed out stop working.`,
  newPasswordsAction: 'Make new passwords',

  source: 'Where the teams come from',
  sources: {
    file: 'From a file',
    text: 'Paste rows',
    count: 'Numbered teams',
    existing: 'From other contests',
  },
  fileHint:
    'CSV, xlsx, teams.tsv, accounts.tsv or accounts.yaml. Only a name is needed: Podium makes the usernames and passwords that are missing.',
  chooseFile: 'Choose a roster',
  path: 'Path of the roster',
  preview: 'Preview',
  rows: 'Rows',
  rowsHint:
    'One name on each line, or rows from a spreadsheet under headings such as name, school and seat.',
  count: 'Number of teams',
  others: 'Teams of the event that are not in this contest',
  othersHint: 'They keep their usernames and passwords.',
  chooseAll: 'Choose all',
  notEntered: (teams: number) =>
    `${count(teams, 'team')} of the event ${teams === 1 ? 'is' : 'are'} not in this contest.`,
  enter: 'Enter existing teams',
  planned: 'What will be added',
  isNew: 'New',
  isUpdate: 'Update',
  madePassword: 'Podium makes one',
  keptPassword: 'Stays',
  confirm: (accounts: number) => `Add ${count(accounts, 'team')}`,
  added: (accounts: number) => `${count(accounts, 'team')} saved`,

  slips: 'Login slips',
  slipsHint:
    'Print or save these now. Podium does not keep passwords, so they are gone once you sign out or close this window.',
  unsaved: 'Some new passwords have not been printed or saved, and will be gone.',
  noSlips: 'No passwords to show',
  noSlipsHint: 'Podium does not keep passwords. To print slips again, make new ones.',
  download: 'Download as CSV',
  copy: 'Copy for a spreadsheet',
  fileName: 'logins.csv',
  next: 'Back to the overview',
};
