// The jury sees a machine that cannot judge a language, and can check, drain and rejudge it.

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { hostEvent, openSection, press, sees } from '../support/event.js';
import { DESK, goTo, juryApi, RIGHT } from '../support/judging.js';
import { sample } from '../support/podium.js';

/** Leaves Python as it is, and a C compiler that finds no header. */
function breakC(folder) {
  const absent = { compile: 'not-installed {files}', run: 'not-installed {folder}' };
  const others = 'cpp java cpython3 rust javascript kotlin go pascal csharp'.split(' ');
  const overrides = Object.fromEntries(others.map((id) => [id, absent]));
  overrides.c = { compile: 'gcc -nostdinc -o program {files}' };
  const path = join(folder, 'config.json');
  const config = JSON.parse(readFileSync(path, 'utf8'));
  writeFileSync(path, JSON.stringify({ ...config, languages: { overrides } }));
}

test('a machine that fails its proof is shown, and can be drained and rejudged', async (test) => {
  const event = await hostEvent(test, { problems: ['hello'], teams: ['owls'], prepare: breakC });
  const admin = await event.signInAs('admin', DESK);
  const jury = juryApi(admin);
  const { id } = await jury.judged('owls', RIGHT);
  await goTo(admin, `submissions/${id}`);
  await sees(admin.getByRole('row', { name: /sample\/1/ }), 'host');

  await jury.send('owls', sample('hello/submissions/accepted/hello.c'));
  await sees(admin, 'host is set aside for C');
  await openSection(admin, 'Judging');
  await sees(admin, 'Cause: a right program did not compile');
  await admin.getByText('1 failed step').click();
  await admin.getByRole('button', { name: /^Check.*host/ }).click();
  await sees(admin, 'Failed on host: C');
  await checkAccessible(admin);

  await admin.getByRole('button', { name: /^Drain.*host/ }).click();
  await sees(admin, 'Not in use');
  const waiting = await jury.send('owls', RIGHT);
  await sees(admin, 'waiting for a machine that is drained');
  assert.equal((await jury.submission(waiting.id)).verdict, null);

  await admin.getByRole('button', { name: /^Rejudge its work.*host/ }).click();
  const dialog = admin.getByRole('dialog');
  await dialog.getByRole('checkbox', { name: 'host', checked: true }).waitFor();
  await press(dialog, 'Cancel');
  await admin.getByRole('button', { name: /^Use again.*host/ }).click();
  await goTo(admin, `submissions/${waiting.id}`);
  await sees(admin, 'Accepted');
});
