// The jury sees which stored file is damaged, and judging goes on once the file is back.

import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { callApi, hostEvent, openSection, sees } from '../support/event.js';
import { eventually, sample } from '../support/podium.js';

const storedCopy = (folder, text) =>
  readdirSync(join(folder, 'blobs'), { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .find((path) => readFileSync(path, 'utf8') === text);

test('a submission with a damaged source is held, and says so', async (test) => {
  let folder;
  const prepare = (made) => {
    folder = made;
    const path = join(folder, 'config.json');
    const config = { ...JSON.parse(readFileSync(path, 'utf8')), backup_interval_seconds: 3600 };
    writeFileSync(path, JSON.stringify(config));
  };
  const event = await hostEvent(test, { problems: ['hello'], teams: ['owls'], prepare });
  const admin = await event.signInAs('admin', { viewport: { width: 1280, height: 800 } });
  const team = await event.signInAs('owls');
  const hasBackup = async () => (await callApi(admin, 'GET', '/host')).backup.made;
  await eventually('the only backup', hasBackup);

  await callApi(admin, 'PUT', '/grader', { is_paused: true });
  const source = readFileSync(sample('hello/submissions/accepted/hello.c'), 'utf8') + '// owls\n';
  const files = [{ name: 'mine.c', data: Buffer.from(source).toString('base64') }];
  await callApi(team, 'POST', '/contests/main/submissions', { problem: 'hello', files });
  const stored = storedCopy(folder, source);
  writeFileSync(stored, '');
  await callApi(admin, 'PUT', '/grader', { is_paused: false });

  await openSection(admin, 'Judging');
  await sees(admin, 'Damaged or missing on the host: mine.c of submission 1.');
  await sees(admin, 'Held: damaged file');
  await checkAccessible(admin);
  await openSection(admin, 'Submissions');
  await admin.getByRole('table', { name: 'Submissions' }).getByRole('link').click();
  await sees(admin, 'It is held, because a file that it needs is damaged.');
  await sees(admin, 'copy of mine.c is damaged');
  await checkAccessible(admin);

  writeFileSync(stored, source);
  await sees(admin, '// owls');
  await sees(admin, 'Accepted');
  await admin.getByText('Damaged or missing on the host').waitFor({ state: 'detached' });
});
