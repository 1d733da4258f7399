// The problem list and the editor, for one judge.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import {
  drop,
  editProblem,
  grouping,
  importDouble,
  MAIN,
  openTab,
  saving,
  viewOf,
  writeFiles,
} from '../support/editor.js';
import { callApi, confirm, hostEvent, openSection, press, sees } from '../support/event.js';
import { temporaryFolder } from '../support/podium.js';

test('a judge edits problems', async (suite) => {
  const event = await hostEvent(suite, { problems: ['hello'] });
  const admin = await event.signInAs('admin');
  const folder = join(temporaryFolder(suite), 'double');
  await importDouble(admin, folder, { 'first.py': 'print(2)\n' });
  const main = admin.getByRole('main');
  const save = () => saving(admin, () => press(admin, 'Save'));
  const content = async () => (await viewOf(admin, 'double')).content;
  async function groups() {
    const { scoring, tests } = await content();
    const names = ({ members }) => members.map((it) => tests[it.test.test].name).join(' ');
    return scoring.groups.map((it) => `${it.name}: ${names(it)}`);
  }

  await suite.test('a new version from the disk keeps the edits, and names a clash', async () => {
    await admin.goto(new URL('#/jury/problems/double?tab=tests&test=3', admin.url()).href);
    await admin.getByRole('textbox', { name: 'Answer' }).fill('7');
    writeFiles(folder, { '3.in': '30\n', '3.out': '60\n', '4.in': '4\n', '4.out': '8\n' });
    await sees(main, 'has changed on disk');
    await confirm(admin, 'Save');
    await editProblem(admin, 'double', { kind: 'rename', name: 'Twice' });
    await admin.getByRole('heading', { name: 'Twice' }).waitFor();
    await press(admin, 'Import the new version');
    await sees(main, 'both changed test 3');
    await admin.getByRole('tab', { name: 'Settings' }).click();
    await checkAccessible(admin);
    await press(admin, 'Use the package’s: test 3');
    await confirm(admin, 'Use the package’s');
    await main.getByText('both changed').waitFor({ state: 'detached' });
    const { content, test_bytes, edited_parts } = await viewOf(admin, 'double');
    assert.deepEqual([content.name, edited_parts], ['Twice', ['the name']]);
    assert.deepEqual(test_bytes.slice(2).flat(), [3, 3, 2, 2]);
  });

  await suite.test('an added picture is shown in the statement', async () => {
    await openTab(admin, 'double', 'statement');
    await press(admin, 'Edit the statement');
    await admin.getByLabel('Text', { exact: true }).fill('Double it.');
    const buffer = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>');
    await admin
      .getByLabel('Add pictures')
      .setInputFiles({ name: 'a map.svg', mimeType: 'image/svg+xml', buffer });
    await confirm(admin, 'Save');
    await admin.getByRole('tabpanel').locator('img').waitFor();
    assert.deepEqual(Object.keys((await content()).statements[0].assets), ['a map.svg']);
  });

  await suite.test('groups can have similar names, and be renamed while required', async () => {
    await editProblem(admin, 'double', grouping({ Subtask: [0], b: [1], c: [2, 3] }));
    await openTab(admin, 'double', 'scoring');
    const group = (index) => admin.locator('fieldset.framed').nth(index);
    await group(2).getByText('2 tests and their weights').click();
    await group(2).getByRole('checkbox', { name: 'b', exact: true }).check();
    await group(1).getByLabel('Name').clear();
    await group(1).getByLabel('Name').pressSequentially('Subtask 2');
    await save();
    assert.deepEqual((await content()).scoring.groups[2].requires, ['Subtask 2']);
  });

  await suite.test('leaving tests out of every group is asked about, and warned of', async () => {
    const group = admin.getByRole('group', { name: 'c', exact: true });
    await group.getByRole('checkbox', { name: '4', exact: true }).uncheck();
    await press(admin, 'Save');
    await sees(admin.getByRole('dialog'), 'No group has 4.');
    await saving(admin, () => confirm(admin, 'Save anyway'));
    await sees(main, 'Test 4 is in no group');
    await group.getByRole('checkbox', { name: '4', exact: true }).check();
    await save();
    await main.getByText('in no group').waitFor({ state: 'detached' });
  });

  await suite.test('chosen and dropped files join the chosen group', async () => {
    await openTab(admin, 'double', 'tests');
    await admin.getByLabel('Group for new tests').selectOption('Subtask 2');
    const files = ['5.in', '5.out'].map((name) => ({
      name,
      mimeType: 'text/plain',
      buffer: Buffer.from('0\n'),
    }));
    await saving(admin, () => admin.getByLabel('Add from files').setInputFiles(files));
    await saving(admin, () => drop(admin, { 'input6.txt': '6\n', 'output6.txt': '12\n' }));
    assert.deepEqual(await groups(), ['Subtask: 1', 'Subtask 2: 2 5 6', 'c: 3 4']);
    await admin.goto(new URL('#/jury/problems/double?tab=tests&test=99', admin.url()).href);
    await sees(admin.getByRole('dialog'), 'no test of this name');
    await admin.keyboard.press('Escape');
  });

  await suite.test('a partial solution meets its label, and is not a verification', async () => {
    await openTab(admin, 'double', 'solutions');
    await press(admin, 'Edit: first.py');
    await admin.getByLabel('It should get').selectOption('PA');
    await admin.getByLabel('Points that it should earn').fill('50');
    await confirm(admin, 'Save');
    await press(admin, 'Verify');
    await sees(main, 'No solution is accepted');
    await sees(admin.getByRole('row', { name: /first\.py/ }), 'Met');
    await openSection(admin, 'Problems');
    const row = admin.getByRole('row', { name: /Twice/ });
    await sees(row, 'None accepted');
    await editProblem(admin, 'double', { kind: 'remove_test', index: 5 });
    await sees(row, 'Changed since verification');
  });

  await suite.test(
    'problems are reordered in a running contest only after a question',
    async () => {
      const order = async () =>
        (await callApi(admin, 'GET', `${MAIN}/problems`)).map((it) => it.id);
      await press(admin, 'Move up: Twice');
      await sees(admin.getByRole('dialog'), 'Twice becomes A');
      await confirm(admin, 'Cancel');
      assert.deepEqual(await order(), ['hello', 'double']);
      await press(admin, 'Move up: Twice');
      await confirm(admin, 'Swap them');
      await sees(admin.getByRole('row').nth(1), 'Twice');
      assert.deepEqual(await order(), ['double', 'hello']);
    },
  );

  await suite.test('each of several dropped rosters is read', async () => {
    await drop(admin, { 'a.csv': 'name\nAda\nAl\n', 'b.csv': 'name\nBo\nBea\nBen\n' });
    await press(admin.getByRole('dialog'), 'Add 2 teams');
    await confirm(admin, 'Add 3 teams');
    assert.equal((await callApi(admin, 'GET', `${MAIN}/teams`)).length, 5);
  });
});
