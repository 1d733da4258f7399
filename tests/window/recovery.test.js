// Opening a damaged event in the desktop window.
import { readdirSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { startDesktop } from '../support/desktop.js';
import { openWindow } from '../support/window.js';

test('an organizer restores an emptied event from the backup that nobody set up', async (t) => {
  const desktop = await startDesktop(t);
  const window = await openWindow(t, desktop);
  await window.fill('Event name', 'Frail Cup');
  await window.click('Create event');
  await window.shows(/The backups are on the same disk/);
  await window.click('Add teams');
  await window.click('Numbered teams');
  await window.fill('Number of teams', '2');
  await window.click('Add 2 teams');
  await window.shows(/Login slips/);
  await window.click('Close event');
  await desktop.answer('Passwords would be lost', 'alt+c');
  await window.shows(/Recent events/);

  const events = join(desktop.env.XDG_DATA_HOME, 'podium/events');
  const folder = join(events, readdirSync(events)[0]);
  rmSync(join(folder, 'podium.db-wal'), { force: true });
  truncateSync(join(folder, 'podium.db'));
  await window.click('Open Frail Cup');
  await window.shows(/podium\.db is empty.*The newest sound backup/s, 'dialog');
  await window.click('Restore the backup');
  await window.click('Teams');
  await window.shows(/Team 2/);
});
