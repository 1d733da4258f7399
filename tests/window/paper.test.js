// Printing from the desktop window through a real CUPS queue, saving as PDF, and copying.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { startCups } from '../support/cups.js';
import { startDesktop } from '../support/desktop.js';
import * as paper from '../support/paper.js';
import { eventually, podium, sample } from '../support/podium.js';
import { openWindow, step } from '../support/window.js';

const EVENT = 'Paper Cup';

/* Runs in the page. */
function catchPaste() {
  const field = document.body.appendChild(document.createElement('textarea'));
  field.focus();
  globalThis.pasted = null;
  field.onpaste = (event) => {
    globalThis.pasted = event.clipboardData.getData('text/plain');
    setTimeout(() => field.remove());
  };
}

test('paper comes out whole from the window', async (suite) => {
  const desktop = await startDesktop(suite);
  const cups = await startCups(suite, 'Letter', desktop.env.DBUS_SESSION_BUS_ADDRESS);
  // This region's paper is A4.
  Object.assign(desktop.env, cups.env, { LC_ALL: 'C.UTF-8' });
  const folder = join(desktop.home, EVENT);
  podium(['new', folder]);
  const roster = paper.fillEvent(folder, desktop.home);
  const window = await openWindow(suite, desktop, [folder]);
  const [url] = await window.shows(/http:\/\/127\.0\.0\.1:\d+/);

  const { saveAs, isIdle, savePdf, acceptPrinting } = paper.printersOf(window, desktop, cups);
  async function paste() {
    await window.run(catchPaste);
    await desktop.press(EVENT, 'ctrl+v');
    return window.until('the paste', () => window.run(() => globalThis.pasted));
  }
  const open = (route) => window.run((it) => void (location.hash = `#/jury/${it}`), route);
  const isUnsaved = () =>
    window.run(() => Object.values(sessionStorage).some((it) => it.includes('"isUnsaved":true')));

  let logins;
  await step(suite, 'a roster whose columns the organizer names', async () => {
    await window.click('Add teams');
    await window.fill('Path of the roster', roster);
    await window.shows(/say which column is which/, 'dialog');
    await window.choose('Column A', 'name');
    await window.click(`Add ${paper.TEAMS} teams`);
    await window.shows(/Club160z/, '.slips');
    logins = await window.run(paper.shownLogins);
  });

  await step(suite, 'a dialog that is cancelled saves no passwords', async () => {
    await window.click('Print');
    await desktop.answer('Print', 'Escape');
    await window.until('the button', isIdle);
    assert.ok(await isUnsaved());
  });

  await step(suite, 'a team sends a printout', async () => {
    await window.click('Contest settings');
    await window.click('Teams may print');
    await window.click('Save settings');
    await window.shows(/Saved/);
    await window.click('Overview');
    await window.click('Start contest');
    await window.click('Start now');
    await eventually('the printout', () => paper.sendPrintout(url, logins[0]));
  });

  const sheets = {
    slips: ['teams/slips', /Club160z/, (pages) => paper.checkSlips(pages, logins)],
    booklet: ['booklet', /para30z/, paper.checkBooklet],
    board: ['scoreboard', /Club100z/, paper.checkBoard],
    printout: ['printing/1', /line150z/, paper.checkPrintout],
  };
  for (const [name, [route, text, check]] of Object.entries(sheets)) {
    await suite.test(`${name}: saved as a PDF, on A4`, async () => {
      await open(route);
      await window.shows(text, 'main');
      check(await savePdf(name));
    });
  }
  assert.ok(!(await isUnsaved()));
  assert.equal(paper.largePictures(join(desktop.home, 'booklet.pdf')).length, 1);
  await window.shows(/Printed at/);

  for (const [name, [route, text, check]] of Object.entries(sheets)) {
    await suite.test(`${name}: printed with Ctrl+P, on the printer’s own paper`, async () => {
      await open(route);
      await window.shows(text, 'main');
      await desktop.press(EVENT, 'ctrl+p');
      check(await acceptPrinting(name));
    });
  }

  await suite.test('the logins, as a file and on the clipboard', async () => {
    const last = `"160","Club160z","${logins.at(-1).join('","')}"\r\n`;
    await open('teams/slips');
    await window.click('Download as CSV');
    await saveAs('Save as', 'logins.csv', (it) => it.toString().endsWith(last));
    await window.click('Copy for a spreadsheet');
    assert.equal(
      (await paste()).trimEnd().split('\n').at(-1),
      last.trimEnd().replaceAll(',', '\t'),
    );
  });

  await suite.test('copied text keeps its spaces, and a link gives its address', async () => {
    await open('booklet/long');
    await window.click('Copy Sample input 3');
    assert.equal(await paste(), paper.INDENTED);
    await window.click('the rules');
    assert.equal(await paste(), 'https://example.org/rules');
  });

  await suite.test('a statement’s PDF opens, and is saved as it is', async () => {
    const original = readFileSync(sample('printers/problem_statement/problem.en.pdf'));
    await open('booklet/printers');
    await window.click('Open the PDF');
    await window.click('Download');
    const savesOriginal = (name) => saveAs('Save as', name, (it) => it.equals(original));
    await savesOriginal('downloaded.pdf');

    // The viewer's own Save. It takes no keys until it has loaded.
    const id = await desktop.focus(EVENT);
    await eventually('the viewer to save', () => {
      if (desktop.find('Save as')) return true;
      desktop.run('xdotool', 'mousemove', '--window', id, 600, 400, 'click', 1);
      desktop.run('xdotool', 'key', 'ctrl+s', 'sleep', 2);
    });
    await savesOriginal('saved.pdf');
  });
});
