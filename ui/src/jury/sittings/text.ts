// The text of the teams' sittings: their own starts, their shifts and their machines.

import { count } from '$lib/text/plural';

export const t = {
  hint: 'When and where each team sits.',
  together: 'All teams start together. To use shifts or own starts, give each team its own time.',
  toSettings: 'Open the settings',
  summary: (waiting: number, sitting: number, done: number) =>
    `Not started: ${waiting}. Sitting: ${sitting}. Finished: ${done}.`,
  allDone: 'End the contest to go on to the results.',
  toSittings: 'Starts and shifts',
  none: 'No teams yet',
  shift: 'Shift',
  shifts: 'Shifts',
  noShifts: 'To make a shift, edit a team here, or import a roster with a column “Shift”.',
  shiftHint: 'Leave it empty for no shift. A team that joins a started shift begins at once.',
  teams: 'Teams',
  time: 'Time',
  phases: { waiting: 'Not started', running: 'Sitting', paused: 'Paused', ended: 'Finished' },
  missed: 'Did not sit',
  startedAt: (when: string) => `Started ${when}`,
  startsAt: (when: string) => `Starts ${when}`,
  start: 'Start now',
  startTitle: (name: string) => `Start ${name}?`,
  startBody: (length: string) => `The problems appear at once, and the time runs for ${length}.`,
  shortBody: (length: string) =>
    `The contest’s end cuts the time to ${length}. For the full time, lengthen the contest on the overview.`,
  cutShort: 'Cut short by the contest’s end',
  shiftNamed: (name: string) => `shift ${name}`,
  plan: 'Plan the start',
  planTitle: (shift: string) => `Plan the start of shift ${shift}`,
  planField: 'Start',
  reset: 'Take back',
  resetTitle: (name: string) => `Take back the start of ${name}?`,
  resetBody:
    'The problems are hidden again, and the next start gives the full time. What has been read cannot be taken back. This goes in the audit log.',

  machine: 'Machine',
  rule: 'An account can be used',
  rules: {
    any: 'On any machine',
    watched: 'On any machine; a second one alerts the jury',
    first: 'Only on its first machine',
    seat: 'Only at its seat’s address',
  },
  ruleHint: 'A machine is known by its network address. A second sign-in alerts the jury.',
  seatHint: 'An account with no seat address is kept to its first machine.',
  asContest: 'As the contest says',
  ownRules: { any: 'Any', watched: 'Watched', first: 'First only', seat: 'Seat only' },
  release: 'Release',
  releaseTitle: (name: string) => `Release ${name} from its machine?`,
  releaseBody:
    'The team is signed out, and the next machine that it signs in on becomes its own. Its clock and its submissions stay as they are.',
  alerts: 'Sign-in alerts',
  alertCount: (alerts: number) => count(alerts, 'alert'),
  alert: (name: string, where: string, when: string, own?: string | null) =>
    where === own
      ? `${name} signed in a second time at ${where}, at ${when}.`
      : `${name} was let in at a second machine, ${where}, at ${when}.`,
  refused: (name: string, where: string, when: string) =>
    `${name} was refused at a second machine, ${where}, at ${when}.`,
  ownMachine: (address: string) => `Its own is ${address}.`,
  moreAlerts: (teams: number) => `There are alerts for ${count(teams, 'more team')}.`,
};
