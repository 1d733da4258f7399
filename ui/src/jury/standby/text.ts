// The text of the standby's cards.

import type { Api } from '$lib/api/types';

const phases: Record<Api['StandbyPhase'], [name: string, meaning: string]> = {
  unapproved: ['Awaits approval', 'Approve it only if it shows the same check code.'],
  copying: ['Copying', 'It can take over once it has the whole event.'],
  in_step: ['In step', 'Every submission is on its disk before the team gets a reply.'],
  lagging: ['Behind', 'The contest goes on. New submissions reach it late.'],
  away: ['Not connected', 'The contest goes on. New submissions are on this computer alone.'],
  took_over: ['Is the host', 'It has taken over. Use the console there.'],
};

export const t = {
  title: 'Standby',
  hint: 'A second computer can keep a live copy of the event, and take over if this one dies. Choose “Stand by for another machine” on its start page, with the same code.',
  command: 'Command for the standby',
  standbyCommand: (code: string) => `podium runner --join ${code} --standby standby-copy`,
  takeOver:
    'If this computer dies, click “Take over” in the standby’s window, or run “podium serve” on the copy’s folder there.',
  phases,
  check: (code: string) => `Check code ${code}`,
  approve: 'Approve',
  approveTitle: (name: string) => `Make ${name} the standby?`,
  approveBody: (code: string, replaced?: string) =>
    `It gets everything: the tests, the sources, the accounts and the keys. Approve it only if it shows the check code ${code}.${replaced ? ` It takes the place of ${replaced}.` : ''}`,
  remove: 'Remove',
  removeTitle: (name: string) => `Remove the standby ${name}?`,
  removeBody:
    'It gets nothing more, and this computer no longer notices if it takes over. Delete its copy there.',
  tookOver: (when: string) => `This computer took over as the host on ${when}.`,

  fenced: 'This host takes no changes',
  carryOn: 'Carry on here',
  carryOnTitle: 'Carry on with this computer as the host?',
  carryOnBody:
    'Make sure that the standby is not hosting the event. What only the standby holds will not be in this event.',

  leftovers: 'Held only by the old host',
  leftoversHint: 'Submissions keep the time at which the old host received them.',
  time: 'Time',
  record: 'Record',
  byHand: 'Do again by hand',
  bringOver: 'Bring over',
  bringOverTitle: 'Bring these records over?',
  bringOverBody:
    'The submissions are judged and count on the scoreboard. Messages and printouts are added too.',
  dismiss: 'Clear the list',
  dismissTitle: 'Clear the list?',
  dismissBody: 'These records stay out of the event, and are not offered again.',
};
