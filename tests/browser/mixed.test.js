// A CMS task that takes a program, output files or both, as a team and the jury see it.

import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { confirm, hostEvent, openSection, press, sees } from '../support/event.js';
import { temporaryFolder } from '../support/podium.js';

const TASK = `name: twice
title: Twice
time_limit: 5
memory_limit: 256
infile: ''
outfile: ''
output_only_testcases: '0'
output_optional_testcases: '1'
`;

function writeTask(folder) {
  const files = { 'task.yaml': TASK };
  for (const index of [0, 1, 2, 3]) {
    files[`input/input${index}.txt`] = `${index + 10}\n`;
    files[`output/output${index}.txt`] = `${2 * (index + 10)}\n`;
  }
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

test('a team sends a program, output files or both', async (test) => {
  const task = writeTask(join(temporaryFolder(test), 'twice'));
  const event = await hostEvent(test, {
    flags: ['--rules', 'ioi'],
    problems: [task],
    teams: ['ada'],
  });
  const ada = await event.signInAs('ada');
  await ada.getByRole('link', { name: 'Twice' }).click();
  const addOutputs = (...files) => ada.getByLabel('Add output files').setInputFiles(files);
  async function submitFor(score) {
    await press(ada, 'Submit');
    await sees(ada.getByRole('table', { name: 'Submissions' }).getByRole('row').nth(1), score);
  }

  const link = ada.getByRole('link', { name: 'input_001.txt' });
  const [input] = await Promise.all([ada.waitForEvent('download'), link.click()]);
  assert.equal(readFileSync(await input.path(), 'utf8'), '11\n');
  assert.equal(await ada.getByRole('link', { name: 'input_002.txt' }).count(), 0);

  await addOutputs(file('answer.txt', '20'));
  await sees(ada, 'No test takes a file called answer.txt');
  await addOutputs(file('output_000.txt', '20'));
  await sees(ada, '2 B');
  await submitFor('25/100');

  await ada.getByLabel('Source code').fill('print(2 * int(input()))');
  await submitFor('75/100');

  await addOutputs(file('output_000.txt', '20'), file('output_001.txt', '22'));
  await ada.getByLabel('Send my code too').uncheck();
  await submitFor('50/100');

  await addOutputs(file('output_000.txt', '20'));
  await ada.getByLabel('Send my code too').check();
  await checkAccessible(ada);
  await submitFor('100/100');

  // The program and its outputs may also be chosen together.
  await ada
    .getByLabel('Choose files')
    .setInputFiles([file('a.py', 'print(24)'), file('output_001.txt', '22')]);
  await sees(ada, 'a.py');
  await submitFor('50/100');

  const admin = await event.signInAs('admin', { viewport: { width: 1280, height: 800 } });
  await openSection(admin, 'Problems');
  await admin.getByRole('link', { name: 'Twice' }).last().click();
  await admin.getByRole('tab', { name: 'Tests' }).click();
  await sees(admin.getByRole('row', { name: /000/ }), 'Only an output file');
  await admin.getByRole('button', { name: /^Edit.*002/ }).click();
  await admin.getByLabel('Answered by').selectOption('required');
  await checkAccessible(admin);
  await confirm(admin, 'Save');
  await sees(ada, 'output_000.txt, output_002.txt');
  await ada.getByRole('link', { name: 'input_002.txt' }).waitFor();
});
