// Uploading a whole contest from a browser, into a contest that is running.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { MAIN, writeFiles } from '../support/editor.js';
import { callApi, confirm, hostEvent, openSection, press, sees } from '../support/event.js';
import { temporaryFolder } from '../support/podium.js';

test('a running contest takes settings only when they are ticked, and a bad roster is named', async (t) => {
  const event = await hostEvent(t, { problems: ['hello'] });
  const admin = await event.signInAs('admin');
  const folder = join(temporaryFolder(t), 'harbour');
  writeFiles(folder, {
    'contest.yaml': 'name: Harbour Open\npenalty_time: 10\n',
    'problems.yaml': "[{id: tide, label: A, name: Tide, rgb: '#12b5cb'}]",
    'teams.json': '[{"id": "a/b", "name": "Herons"}]',
    'tide/1.in': '1\n',
    'tide/1.out': '2\n',
  });
  const dialog = admin.getByRole('dialog', { name: 'Import harbour' });
  async function upload() {
    await openSection(admin, 'Problems');
    await press(admin, 'Add problems');
    await admin.getByLabel('Choose a folder').setInputFiles(folder);
    await sees(dialog, 'The contest has started');
    await sees(dialog, 'cannot be a team id');
  }
  async function state() {
    const problems = await callApi(admin, 'GET', `${MAIN}/problems`);
    const { settings } = await callApi(admin, 'GET', MAIN);
    return [settings.name, ...problems.map((it) => `${it.label} ${it.id}`)];
  }

  await upload();
  await checkAccessible(admin);
  await confirm(admin, 'Import 1 problem');
  assert.deepEqual(await state(), ['Spring Cup', 'A hello', 'B tide']);

  await upload();
  await dialog.getByLabel('Take the settings').check();
  await confirm(admin, 'Import 1 problem');
  assert.deepEqual(await state(), ['Harbour Open', 'A tide', 'B hello']);
});
