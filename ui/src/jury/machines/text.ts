// The text of the page for other machines.

export const t = {
  hint: 'Other Linux computers on this network can share the judging.',
  off: 'This computer judges alone',
  offHint: 'That is enough for most contests. Add machines if submissions wait long in the queue.',
  add: 'Add judging machines',
  stop: 'Stop using other machines',
  stopTitle: 'Stop using other machines?',
  stopBody: 'Their work moves to this computer. They come back if you switch this on again.',
  starting: 'The link is starting…',
  fault: 'The link is not running',

  join: 'Join a machine',
  joinHint:
    'Install Podium and the compilers on it. Choose “Judge for another machine” on its start page and give it this code, or run the command. Keep the code from contestants: it opens the tests.',
  saveCode: 'Save the code as a file',
  codeFile: 'podium-join-code.txt',
  command: 'Command',
  joinCommand: (code: string) => `podium runner --join ${code}`,
  otherAddresses: 'If it cannot reach this computer',
  otherCommand: (number: number) => `Command for address ${number}`,
  renew: 'New code',
  renewTitle: 'Make a new code?',
  renewBody: 'The old code admits no more machines. Those that have joined stay.',

  joined: 'Joined machines',
  none: 'No machine has joined yet',
  noneHint: 'One appears here a few seconds after it is given the code.',
  machine: 'Machine',
  online: 'Online',
  offline: 'Offline',
  slots: 'Slots',
  hardware: 'Hardware',
  sent: 'Data sent',
  since: 'Joined',
  revoke: 'Revoke',
  revokeTitle: (name: string) => `Revoke ${name}?`,
  revokeBody:
    'Its work moves to other machines. The join code changes too, so that it cannot come back.',
};
