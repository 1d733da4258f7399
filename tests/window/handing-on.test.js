// In the desktop window: saying what an unused file is, exporting, and starting from a template.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { startDesktop } from '../support/desktop.js';
import { writeFiles } from '../support/editor.js';
import { eventually, podium, temporaryFolder } from '../support/podium.js';
import { openWindow } from '../support/window.js';

test('an organizer reuses an event, places its unused files, and sees what an export lacks', async (t) => {
  const scratch = temporaryFolder(t);
  const [old, tide] = [join(scratch, 'Old Cup'), join(scratch, 'tide')];
  writeFiles(tide, {
    '1.in': '1\n',
    '1.out': '2\n',
    'spj.py': 'exit(42)\n',
    'maree.md': 'Double the height of the tide.\n',
  });
  podium(['new', old]);
  podium(['import', old, tide]);

  const desktop = await startDesktop(t);
  const window = await openWindow(t, desktop);
  await window.fill('Event folder', old);
  await window.click('Use as a template');
  await window.shows(/A new event like this one/, 'dialog');
  await window.fill('Event name', 'New Cup');
  await window.click('Also the problems');
  await window.click('Create event');
  await window.shows(/New Cup/);
  await window.click('Start contest');
  await window.shows(/Problem A came with files that are not used/, 'dialog');
  await window.click('Cancel');

  await window.run(() => (location.hash = '#/jury/problems/tide'));
  await window.shows(/spj\.py\s*May be a checker/);
  await window.click('Say what it is: spj.py');
  await window.choose('Convention', 'icpc');
  await window.click('Save');
  await window.shows(/Saved as a new version/);
  assert.doesNotMatch(await window.text(), /Double the height/);
  await window.click('Say what it is: maree.md');
  await window.choose('It is', 'statement');
  await window.click('Save');
  await window.shows(/Double the height of the tide/);
  assert.doesNotMatch(await window.text(), /Files that were not used/);

  await window.click('Results');
  await window.click('What will other systems miss?');
  await window.shows(/A\. tide: It has no accepted solution/);
  await window.click('Download: Contest package');
  const saved = join(desktop.home, 'main.zip');
  await desktop.choosePath('Save as', saved);
  await eventually('the package', () => existsSync(saved));
  const again = join(scratch, 'Again');
  podium(['new', again]);
  assert.match(podium(['import', again, saved]), /tide/);
});
