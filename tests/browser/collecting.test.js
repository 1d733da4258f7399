// Collecting a folder from a browser, where it is uploaded.
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { writeFiles } from '../support/editor.js';
import { confirm, hostEvent, openSection, press, sees } from '../support/event.js';
import { podium, temporaryFolder } from '../support/podium.js';

const doubles = (below) => `n = int(input())\nprint(2 * n if n < ${below} else 0)\n`;

test('an uploaded folder is graded, and its doubts are settled', async (t) => {
  const home = temporaryFolder(t);
  for (const test of ['sum/1', 'sum/2', 'max/1', 'max/2']) {
    const n = Number(test.at(-1));
    writeFiles(home, { [`${test}.in`]: `${n}\n`, [`${test}.out`]: `${2 * n}\n` });
  }
  writeFiles(home, {
    'class.csv': 'name,group\nAna Ruiz,7A\nBo Chen,7A\nLi Wei,7A\nLi Wei,7B\nEva Novak,7B\n',
    'round/Ana Ruiz/sum.py': doubles(3),
    'round/Ana Ruiz/sum (1).py': doubles(2),
    'round/Ana Ruiz/task2.py': doubles(2),
    'round/Ana Ruiz/sum.exe': 'MZ',
    'round/Bo Chen/summ.py': doubles(3),
    'round/Bo Chen/notes.docx': 'PK',
    'round/Li Wei/max.py': doubles(3),
    'round/Eva Nowak/a.py': doubles(1),
  });
  function prepare(event) {
    podium(['import', event, join(home, 'sum'), join(home, 'max')]);
    podium(['teams', 'import', event, join(home, 'class.csv')]);
  }
  const admin = await (
    await hostEvent(t, { flags: ['--rules', 'ioi'], prepare })
  ).signInAs('admin');
  await openSection(admin, 'Collected folders');
  await sees(admin, 'No folders collected yet');
  await checkAccessible(admin);
  const folderInput = admin.locator('input[webkitdirectory]');
  await folderInput.setInputFiles(join(home, 'sum'));
  await sees(admin, 'a folder or a zip for each contestant');
  await folderInput.setInputFiles(join(home, 'round'));
  await sees(admin, 'will be added: Eva Nowak');
  await checkAccessible(admin);
  await confirm(admin, 'Grade');

  const results = admin.getByRole('table', { name: 'Results' });
  const hasTotal = (name, total) =>
    results.getByRole('row', { name }).locator('td:last-child', { hasText: total }).waitFor();
  await hasTotal('Ana Ruiz', '100');
  await hasTotal('Eva Novak', 'Absent');
  await checkAccessible(admin);
  await press(admin, 'Use all 2 as suggested');
  await hasTotal('Ana Ruiz', '150');
  await hasTotal('Bo Chen', '100');
  await press(admin, 'Undo the choice of round/Ana Ruiz/task2.py');
  await hasTotal('Ana Ruiz', '100');
  await admin.getByLabel('Problem for round/Ana Ruiz/sum (1).py').selectOption('sum');
  await hasTotal('Ana Ruiz', /^\s*50/);
  await press(admin, 'Someone else…: round/Li Wei');
  await admin.getByLabel('Belongs to').selectOption({ label: 'Li Wei (7B, team4)' });
  await confirm(admin, 'Save');
  await hasTotal(/Li Wei 7B/, '100');
  await hasTotal(/Li Wei 7A/, 'Absent');
});
