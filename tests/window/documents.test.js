// Events are documents, and the window has a desktop's habits.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { test } from 'node:test';
import { startDesktop } from '../support/desktop.js';
import { defer, eventually, podium, sample } from '../support/podium.js';
import { openWindow, step } from '../support/window.js';

const idOf = (folder) => JSON.parse(readFileSync(join(folder, 'holdings.json'), 'utf8')).event;

test('events are made, renamed, copied and thrown away from the window', async (t) => {
  const squatter = createServer().listen(0, '127.0.0.1');
  await once(squatter, 'listening');
  defer(t, () => squatter.close());
  const taken = `127.0.0.1:${squatter.address().port}`;
  const desktop = await startDesktop(t);
  const window = await openWindow(t, desktop, ['--listen', taken, '--slots', '0']);
  const place = join(desktop.home, 'My contests');
  const [original, copy] = [join(place, 'autumn-cup'), join(place, 'next-year')];
  mkdirSync(place);

  async function close() {
    await window.click('Close event');
    await window.shows(/Recent events/);
  }

  await step(t, 'a taken port is mended in the window, and the event is made once', async () => {
    await window.fill('Event name', 'Autumn Cup');
    await window.fill('Keep it in', '~/My contests');
    await window.click('Create event');
    await window.shows(new RegExp(`Another program is using ${taken}`), 'dialog');
    await window.click('Use this port');
    const [, address] = await window.shows(/http:\/\/(127\.0\.0\.1:\d+)/);
    assert.notEqual(address, taken);
    assert.deepEqual(readdirSync(place), ['autumn-cup']);
  });

  await step(t, 'a new name reaches the title and the list at once', async () => {
    await window.click('Event settings');
    await window.fill('Event name', 'Fall Cup');
    await window.click('Save settings');
    await desktop.window('Fall Cup - Podium');
    await close();
    await window.click('Rename: Fall Cup');
    await window.fill('Event name', '<b>Cup</b>');
    await window.click('Rename');
    await window.click('Show in folder: <b>Cup</b>');
    assert.equal(await desktop.shownFolder(), original);
  });

  await step(t, 'a duplicate is an event of its own, which opens by a drop', async () => {
    podium(['import', original, sample('hello')]);
    await window.click('Duplicate: <b>Cup</b>');
    await window.fill('Event name', 'Next year');
    await window.click('Duplicate');
    await window.shows(/Next year\s+Duplicate of <b>Cup<\/b>/);
    await desktop.drop([copy], 'Podium', async () => /Drop an event/.test(await window.text()));
    await desktop.window('Next year - Podium');
    await window.shows(/1 problem ready/);
    assert.notEqual(idOf(copy), idOf(original));
  });

  await step(t, 'a second launch opens its folder in place of an idle event', async () => {
    desktop.launchAgain('My contests/autumn-cup');
    await desktop.window('<b>Cup</b> - Podium');
    await window.shows(/Get ready/);
    await close();
  });

  await step(t, 'forgetting keeps the folder, and deleting uses the trash', async () => {
    await window.click('Remove from this list: <b>Cup</b>');
    await window.click('Move to the trash: Next year');
    await window.click('Move to the trash');
    await window.shows(/Events that you create or open are listed here/);
    assert.deepEqual(readdirSync(place), ['autumn-cup']);
    assert.ok(existsSync(join(desktop.env.XDG_DATA_HOME, 'Trash/files/next-year/podium.db')));
  });

  await step(t, 'a folder with no event is refused without a word of commands', async () => {
    await window.fill('Event folder', place);
    await window.click('Open event');
    const [message] = await window.shows(/.*is not a Podium event.*/);
    assert.doesNotMatch(message, /podium new/);
  });
});

test('the window undoes, finds and zooms, and remembers how it was left', async (t) => {
  const desktop = await startDesktop(t);
  const window = await openWindow(t, desktop, ['--slots', '0']);
  const name = () => window.run(() => document.querySelector('input').value);
  const look = (window) =>
    window.run(() => ({
      zoom: (outerWidth / innerWidth).toFixed(2),
      theme: document.documentElement.dataset.theme,
    }));
  const zoomBecomes = (zoom) => eventually(zoom, async () => (await look(window)).zoom === zoom);

  await window.click('Switch to the dark theme');

  await step(t, 'Undo and Redo', async () => {
    await window.fill('Event name', 'Cup');
    await desktop.press('Podium', 'ctrl+z');
    await window.until('the undo', async () => (await name()) !== 'Cup');
    await desktop.press('Podium', 'ctrl+shift+z');
    await window.until('the redo', async () => (await name()) === 'Cup');
  });

  await step(t, 'Find', async () => {
    await desktop.press('Podium', 'ctrl+f');
    desktop.run('xdotool', 'type', 'see it');
    const selected = () => window.run(() => getSelection().toString());
    await window.until('the match', async () => (await selected()) === 'See it');
    await desktop.press('Podium', 'Escape');
  });

  await step(t, 'zoom by keys and by the wheel', async () => {
    await desktop.press('Podium', 'ctrl+plus', 'ctrl+equal');
    await zoomBecomes('1.25');
    await desktop.press('Podium', 'ctrl+0');
    await zoomBecomes('1.00');
    const pointer = ['mousemove', '--window', await desktop.window('Podium'), 300, 300];
    desktop.run('xdotool', ...pointer, 'keydown', 'ctrl', 'click', 5, 'keyup', 'ctrl');
    await zoomBecomes('0.90');
  });

  await step(t, 'Help has the version and the manual', async () => {
    await desktop.press('Podium', 'alt+h', 'a');
    await desktop.answer('About Podium', 'Escape');
    await desktop.press('Podium', 'F1');
    desktop.run('wmctrl', '-i', '-c', await desktop.window('Podium manual'));
    await desktop.gone('Podium manual');
  });

  await step(t, 'the theme, the zoom and the size come back', async () => {
    desktop.run('wmctrl', '-i', '-r', await desktop.window('Podium'), '-e', '0,-1,-1,1000,600');
    await eventually('the size', async () => (await desktop.area('Podium')).width === 1000);
    desktop.launchAgain('--demo');
    await window.shows(/Latest submissions/);
    assert.deepEqual(await look(window), { zoom: '0.90', theme: 'dark' });
    await desktop.press('Podium', 'ctrl+q');
    await desktop.answer('A contest is running', 'alt+q');
    await desktop.gone('Podium');
    const again = await openWindow(t, desktop);
    await again.shows(/Recent events/);
    assert.deepEqual(await look(again), { zoom: '0.90', theme: 'dark' });
    const { width, height } = await desktop.area('Podium');
    assert.deepEqual([width, height], [1000, 600]);
  });
});
