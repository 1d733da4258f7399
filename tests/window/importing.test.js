// Dropping a whole contest, and packages whose ids are in doubt, on the real window.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { startDesktop } from '../support/desktop.js';
import { writeFiles } from '../support/editor.js';
import { podium } from '../support/podium.js';
import { openWindow } from '../support/window.js';

const problem = (folder, title, input) => ({
  [`${folder}/statement.md`]: `# ${title}\nPrint 1.\n`,
  [`${folder}/1.in`]: `${input}\n`,
  [`${folder}/1.out`]: '1\n',
});

test('the window shows what a dropped contest changes, and asks about a doubtful package', async (t) => {
  const desktop = await startDesktop(t);
  writeFiles(desktop.home, {
    'harbour/contest.yaml': 'name: Harbour Open\nduration: 2:30:00\n',
    'harbour/problems.yaml': '[{id: tide, label: A}, {id: buoy, label: C}, {id: lost, label: D}]',
    'harbour/teams.json': '[{"id": "12", "name": "<i>Herons</i>"}]',
    ...problem('harbour/tide', 'Tide', 1),
    ...problem('harbour/buoy', 'Buoy', 2),
    ...problem('harbour/anchor', 'Anchor', 3),
    ...problem('other/tide', 'Spring Flood', 4),
    ...problem('buoy_v2', 'Buoy', 5),
  });
  const event = join(desktop.home, 'cup');
  podium(['new', event]);
  const window = await openWindow(t, desktop, [event]);
  await window.shows(/Get ready/);
  const isOver = async () => (await window.text()).includes('Drop problem packages');
  const drop = (path) => desktop.drop([join(desktop.home, path)], 'cup', isOver);
  const problems = () =>
    window.run(async () => {
      const response = await fetch('/api/v1/contests/main/problems');
      return (await response.json()).map((it) => `${it.label} ${it.name}`).join();
    });

  await drop('harbour');
  for (const text of [
    /5:00:00\s+2:30:00/,
    /anchor is left out/i,
    /it lists lost/,
    /<i>Herons<\/i>/,
  ])
    await window.shows(text, 'dialog');
  await window.click('Cancel');
  await window.shows(/not imported yet/);
  assert.equal(await problems(), '');
  await window.click('Review…');
  await window.click('Import 2 problems');
  await window.shows(/team12/);
  assert.equal(await problems(), 'A Tide,C Buoy');

  await drop('other/tide');
  await window.shows(/has the id of A, Tide/, 'dialog');
  await window.click('Import 1 problem');
  await window.until('both', async () => (await problems()) === 'A Tide,B Spring Flood,C Buoy');

  await drop('buoy_v2');
  await window.shows(/new revision of C, Buoy/, 'dialog');
  await window.shows(/New version/, 'dialog');
  await window.click('Import 1 problem');
  await window.until('the dialog to close', () =>
    window.run(() => !document.querySelector('dialog')),
  );
  await window.shows(/New version/);
  assert.equal(await problems(), 'A Tide,B Spring Flood,C Buoy');
});
