// A run near the time limit is marked for the jury, and for nobody else.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { callApi, hostEvent, openSection, press, sees, submit } from '../support/event.js';

test('only the jury sees that a submission is borderline', async (test) => {
  const event = await hostEvent(test, { problems: ['hello'], teams: ['owls'] });
  const admin = await event.signInAs('admin', { viewport: { width: 1280, height: 800 } });
  const team = await event.signInAs('owls');
  await openSection(admin, 'Submissions');
  await admin.getByLabel('Timing').selectOption('Borderline');
  await sees(admin, 'No submission matches');

  await submit(team, 'Hello, Contest!', 'hello/accepted/hello.c', 'Accepted');
  await team
    .getByLabel('Choose files')
    .setInputFiles(join(import.meta.dirname, '../programs/slow_hello.c'));
  await sees(team, 'slow_hello.c');
  await press(team, 'Submit');

  // The filter holds both for what arrives on the socket and for what is loaded.
  const links = admin.getByRole('table', { name: 'Submissions' }).getByRole('link');
  for (const step of [() => {}, () => admin.reload()]) {
    await step();
    await sees(admin.getByRole('row', { name: /#2|Submission 2/ }), 'Borderline');
    assert.deepEqual(await links.allInnerTexts(), ['#2']);
  }
  await checkAccessible(admin);
  await links.click();
  await sees(admin, 'Timing alone could change this result');
  const marked = admin.getByRole('row').filter({ hasText: 'Near the limit' });
  assert.match(await marked.innerText(), /sample\/1/);
  await checkAccessible(admin);

  const path = '/contests/main/submissions';
  const list = await callApi(team, 'GET', `${path}?borderline=false`);
  assert.equal(list.total, 2);
  const detail = await callApi(team, 'GET', `/submissions/${list.submissions[0].id}`);
  assert.equal(detail.report.verdict, 'AC');
  assert.doesNotMatch(JSON.stringify([list, detail]), /borderline|in_time/);
});
