// Unused files, the exports for after a contest, and reading a played contest back.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { importDouble, MAIN, openTab } from '../support/editor.js';
import { callApi, hostEvent, openSection, press, sees, submit } from '../support/event.js';
import { temporaryFolder } from '../support/podium.js';

test('a played contest is downloaded, and another event takes it with its board', async (test) => {
  const scratch = temporaryFolder(test);
  const old = await hostEvent(test, { problems: ['hello'], teams: ['owls'] });
  const admin = await old.signInAs('admin');
  await submit(await old.signInAs('owls'), 'Hello, Contest!', 'hello/accepted/hello.c', 'Accepted');

  await importDouble(admin, join(scratch, 'tide'), {
    'spj.cpp': 'int main;',
    'razbor.pdf': '%PDF',
    'init.yml': 'checker: floats',
  });
  await openTab(admin, 'tide', 'tests');
  await sees(admin, 'May be a statement or an editorial');
  await checkAccessible(admin);
  await press(admin, 'Say what it is: spj.cpp');
  await checkAccessible(admin);
  await press(admin.getByRole('dialog'), 'Save');
  await sees(admin.getByRole('dialog'), 'does not compile');
  await press(admin.getByRole('dialog'), 'Cancel');

  await callApi(admin, 'POST', `${MAIN}/clock`, { action: 'end' });
  await openSection(admin, 'Results');
  await admin.getByRole('link', { name: 'Download: Web site' }).waitFor();
  await press(admin, 'What will other systems miss?');
  await sees(admin, 'B. tide: It has no statement');
  await checkAccessible(admin);
  const link = admin.getByRole('link', { name: 'Download: Contest package' });
  const [download] = await Promise.all([admin.waitForEvent('download'), link.click()]);
  await download.saveAs(join(scratch, 'main.zip'));
  const { rows } = await callApi(admin, 'GET', `${MAIN}/board`);
  await old.closePages();

  const next = await (await hostEvent(test)).signInAs('admin');
  await press(next, 'Add problems');
  await next
    .locator('dialog input[type=file]:not([webkitdirectory])')
    .setInputFiles(join(scratch, 'main.zip'));
  assert.ok(await next.getByLabel('Take its clock and 1 submission').isChecked());
  await press(next, 'Import 2 problems');
  await sees(next, /Imported 2 problems/);
  assert.deepEqual((await callApi(next, 'GET', `${MAIN}/board`)).rows, rows);
});
