// The text of the balloon and printout pages.

export const t = {
  showDone: 'Show the delivered too',
  deliver: 'Delivered',
  undo: 'Not delivered',
  waiting: (things: number) => `${things} to deliver`,
  seat: (place: string) => `Seat ${place}`,

  noBalloons: 'No balloons to carry',
  noBalloonsHint:
    'One appears for each problem that a team solves. None appear while the scoreboard is frozen.',
  balloon: (label: string, team: string) => `balloon ${label} for ${team}`,
  overturned: 'Delivered, but no longer solved on the scoreboard',
  minute: (minute: number) => `minute ${minute}`,

  noPrintouts: 'Nothing to print',
  noPrintoutsHint: 'What teams send to the printer appears here.',
  printingOff: 'Printing is switched off in this contest’s settings.',
  printout: (name: string, team: string) => `${name} for ${team}`,
  toPrinter: 'Send to the host’s printer',
  sent: 'Sent to the printer',
  printed: (time: string) => `Printed at ${time}`,
  againTitle: 'Print it again?',
  again: 'Print again',
};
