// Hosting does not end by accident.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { startDesktop } from '../support/desktop.js';
import { shadesOn } from '../support/display.js';
import { eventually, podium } from '../support/podium.js';
import { openWindow, step } from '../support/window.js';

const EVENT = 'Tough Cup';

/** The ids of the app's own web processes. */
function webProcesses(app) {
  const children = execFileSync('ps', ['-o', 'pid=,comm=', '--ppid', app], { encoding: 'utf8' });
  return [...children.matchAll(/(\d+) WebKitWebProces/g)].map(([, id]) => Number(id));
}

test('a contest outlasts stray keys, a closed window and the end of its pages', async (t) => {
  const desktop = await startDesktop(t, { screens: 2 });
  const window = await openWindow(t, desktop, ['--slots', '0']);
  await window.fill('Event name', EVENT);
  await window.click('Create event');
  const [url] = await window.shows(/http:\/\/127\.0\.0\.1:\d+/);
  const isServed = async () => (await fetch(url)).ok;

  await step(t, 'Back does not lead to the start page', async () => {
    desktop.run(
      'xdotool',
      'mousemove',
      '--window',
      await desktop.focus(EVENT),
      700,
      90,
      'click',
      8,
    );
    await window.run(() => history.back());
    await window.click('Teams');
    await window.click('Overview');
    await window.shows(/Get ready/);
  });

  await step(t, 'a start time can be typed, and a scheduled start asks', async () => {
    await window.click('Schedule…');
    const time = () => window.run(() => document.querySelector('dialog input').value);
    const before = await window.until('the field', time);
    await window.click('Start at');
    await desktop.press(EVENT, 'Up');
    await window.until('another time', async () => (await time()) !== before);
    await window.run(() => {
      const field = document.querySelector('dialog input');
      field.value = new Date(Date.now() + 3 * 86_400_000).toISOString().slice(0, 16);
      field.dispatchEvent(new Event('input', { bubbles: true }));
    });
    await window.click('Schedule anyway');
    await window.shows(/Starts by itself/);
    await window.shows(/cannot keep this machine awake/);
    await desktop.press(EVENT, 'ctrl+q');
    await desktop.answer('A contest is scheduled', 'Return');
  });

  await step(t, 'Enter, Space and Escape all keep hosting', async () => {
    await window.click('Start contest');
    await window.click('Start now anyway');
    await window.shows(/Latest submissions/);
    for (const key of ['Return', 'space', 'Escape']) {
      await desktop.press(EVENT, 'ctrl+w');
      await desktop.answer('A contest is running', key);
    }
    await window.click('Teams');
    assert.ok(await isServed());
  });

  await step(t, 'the window goes away, and a second launch brings it back', async () => {
    desktop.run('wmctrl', '-i', '-c', await desktop.window(EVENT));
    await desktop.answer('A contest is running', 'alt+b');
    await desktop.gone(EVENT);
    assert.ok(await isServed());
    desktop.launchAgain();
    await desktop.window(EVENT);
  });

  await step(t, 'a second launch with another event asks, and one with none says so', async () => {
    podium(['new', join(desktop.home, 'other')]);
    desktop.launchAgain('other');
    await desktop.answer('A contest is running', 'Return');
    desktop.launchAgain('Downloads');
    await desktop.answer('That did not work', 'Return');
    assert.ok(await isServed());
  });

  // This comes last, because the driver loses a page whose process has ended.
  await step(t, 'both pages come back by themselves, and unsaved passwords ask', async () => {
    await window.click('Add teams');
    await window.click('Numbered teams');
    await window.fill('Number of teams', '2');
    await window.click('Add 2 teams');
    await window.shows(/Login slips/);
    await window.click('Overview');
    await window.click('End now');
    await window.click('End contest');
    await window.shows(/The contest has ended/);
    await window.click('Scoreboard');
    await window.click('Open the projector');
    const app = await desktop.processOf('Podium projector');
    const shows = (screen, theme) => {
      const shades = shadesOn(desktop.env, screen).sort((a, b) => a - b);
      const isDark = shades[shades.length >> 1] < 128;
      return new Set(shades).size > 20 && isDark === (theme === 'dark');
    };
    const bothShow = (theme) => eventually(theme, () => shows(0, theme) && shows(1, theme));
    await bothShow('light');
    // Only a page that loads from now on is dark.
    const dark = { key: 'theme', value: 'dark' };
    await window.run((dark) => globalThis.__TAURI_INTERNALS__.invoke('remember', dark), dark);
    for (const id of webProcesses(app)) process.kill(id, 'SIGKILL');
    await bothShow('dark');
    await desktop.press(EVENT, 'ctrl+q');
    await desktop.answer('Passwords would be lost', 'alt+q');
    await eventually('the app to end', () => !existsSync(`/proc/${app}/cwd`));
  });
});
