// What only the menu bar does, and its question while an import runs.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { startDesktop } from '../support/desktop.js';
import { writeFiles } from '../support/editor.js';
import { eventually, podium } from '../support/podium.js';
import { openWindow, step } from '../support/window.js';

test('the menu bar', async (t) => {
  const desktop = await startDesktop(t);
  const inHome = (path) => join(desktop.home, path);
  for (const name of ['first', 'second']) podium(['new', inHome(name)]);
  const window = await openWindow(t, desktop, [inHome('first')]);
  await window.shows(/Get ready/);
  const pick = (menu, item) => desktop.press('first', `alt+${menu}`, 'sleep', 0.5, 'key', item);

  await step(t, 'saves the page as a PDF', async () => {
    await pick('e', 's');
    await desktop.choosePath('Save as PDF', inHome('page.pdf'));
    await eventually('the PDF', () => readFileSync(inHome('page.pdf')).includes('%%EOF'));
  });

  await step(t, 'remembers plain drawing', async () => {
    await pick('v', 'p');
    const preferences = () => JSON.parse(readFileSync(inHome('config/podium/desktop.json')));
    await eventually('the choice', () => preferences().is_drawing_plain);
  });

  await step(t, 'opens another event', async () => {
    await desktop.press('first', 'ctrl+o');
    await desktop.choosePath('Open an event', inHome('second'));
    await desktop.window('second');
    await window.shows(/Get ready/);
  });

  await step(t, 'asks before it quits an import', async () => {
    // The import waits for this solution, which makes the missing answer.
    const solution = readFileSync(join(import.meta.dirname, '../programs/dawdles.py'), 'utf8');
    writeFiles(desktop.home, {
      'slow/problem.yaml': 'name: Slow\nlimits: {time_limit: 50}\n',
      'slow/data/secret/1.in': '1\n',
      'slow/submissions/accepted/dawdles.py': solution,
    });
    await window.click('Add problems');
    await window.fill('Path of a package', inHome('slow'));
    await window.click('Import');
    const tasks = () => window.run(async () => (await fetch('/api/v1/tasks')).json());
    await window.until('the import', async () => (await tasks()).length > 0);
    await desktop.press('second', 'ctrl+q');
    await desktop.answer('An import is under way', 'Return');
    assert.equal((await tasks()).length, 1);
  });
});
