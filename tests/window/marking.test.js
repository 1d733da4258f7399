// Marking, answering an appeal, ranking and handing back, in the desktop window.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { adminOf } from '../support/contestant.js';
import { startCups } from '../support/cups.js';
import { startDesktop } from '../support/desktop.js';
import { PASSWORD } from '../support/event.js';
import { checkCertificates, checkSheets, fillClass, sitExam } from '../support/handouts.js';
import { printersOf } from '../support/paper.js';
import { eventually, podium } from '../support/podium.js';
import { openWindow, step } from '../support/window.js';

const EVENT = 'Class Cup';

test('a class is marked and gets its sheets from the window', async (suite) => {
  const desktop = await startDesktop(suite);
  const cups = await startCups(suite, 'Letter', desktop.env.DBUS_SESSION_BUS_ADDRESS);
  // This region's paper is A4.
  Object.assign(desktop.env, cups.env, { LC_ALL: 'C.UTF-8' });
  const folder = join(desktop.home, EVENT);
  podium(['new', folder, '--kind', 'olympiad']);
  podium(['accounts', 'add', folder, 'admin', '--role', 'admin', '--password-stdin'], PASSWORD);
  fillClass(folder);
  const window = await openWindow(suite, desktop, [folder]);
  const [local] = await window.shows(/http:\/\/127\.0\.0\.1:\d+/);
  const admin = adminOf({ local });
  await admin.clock('start');
  const ids = await sitExam(admin);
  await admin.clock('end');
  const open = (route) => window.run((it) => void (location.hash = `#/jury/${it}`), route);
  const { savePdf, acceptPrinting } = printersOf(window, desktop, cups);

  await step(suite, 'a mark on a line', async () => {
    await open(`submissions/${ids.ada}`);
    await window.click('Comment on line 3');
    await window.fill('Comment or reason', 'Explain this tablez');
    await window.fill('Points', '-5');
    await window.click('Add the mark');
    await window.shows(/30 from tests, −5 by hand, 25 of 100/);
  });

  await step(suite, 'an answer to an appeal', async () => {
    await admin.call('POST', `/submissions/${ids.ada}/appeals`, { text: 'Too harsh' });
    await window.click('Marks & appeals');
    await window.click('Answer: Ada');
    await window.fill('Answer to the team', 'It stands');
    await window.click('Send the answer');
    await window.shows(/Appeal rejected[^]*It stands/, 'main');
  });

  await step(suite, 'a ranking, and its spreadsheet', async () => {
    await open('rankings');
    await window.click('New ranking');
    await window.fill('Name', 'Year');
    await window.click(EVENT);
    await window.fill(`Weight of ${EVENT}`, '2');
    await window.click('Juniors');
    await window.click('Create the ranking');
    await window.shows(/3\s+Ada\s+Hill School\s+50\s+25/, 'main');
    await window.click('Download: standings.csv');
    const path = join(desktop.home, 'year.csv');
    await desktop.choosePath('Save', path);
    assert.ok(await eventually('the file', () => /Rank in Juniors/.test(readFileSync(path))));
  });

  // Once the window has printed, it saves on the printer's paper too, so saving comes first.
  const ways = {
    'saved on A4': savePdf,
    'printed on Letter': (name) => desktop.press(EVENT, 'ctrl+p').then(() => acceptPrinting(name)),
  };
  for (const [way, toPages] of Object.entries(ways)) {
    for (const [name, check, text] of [
      ['sheets', checkSheets, 'tablez'],
      ['certificates', checkCertificates, 'For the jury'],
    ]) {
      await suite.test(`${name}: ${way}`, async () => {
        await open(name);
        const shown = () => document.querySelector('.handout')?.shadowRoot?.textContent;
        await window.until(text, async () => (await window.run(shown))?.includes(text));
        check(await toPages(name), text);
      });
    }
  }
});
