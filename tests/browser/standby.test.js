// A standby takes over, and the pages that were open follow it.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { LAN_NAME, launch, signIn, visit } from '../support/browser.js';
import { adminOf, editorOf, GREETING, historyOf, replaceCode } from '../support/contestant.js';
import { confirm, openSection, PASSWORD, press, sees } from '../support/event.js';
import {
  binary,
  eventually,
  firstLine,
  podium,
  sample,
  start,
  temporaryFolder,
} from '../support/podium.js';

/** The standby has an address of its own, so that no cookie reaches it by itself. */
const STANDBY_IP = '127.0.0.2';

test('open pages follow a standby that takes over', async (t) => {
  const scratch = temporaryFolder(t);
  const [folder, copy, roster] = ['event', 'copy', 'teams.csv'].map((it) => join(scratch, it));
  const env = { ...process.env, XDG_DATA_HOME: join(scratch, 'data') };
  const run = (...args) => start(t, binary('podium'), args, { env });
  async function host(...args) {
    const child = run('serve', ...args);
    return { child, local: (await firstLine(child)).match(/http\S+/)[0] };
  }
  podium(['new', folder, '--submit-gap', '0']);
  podium(['accounts', 'add', folder, 'admin', '--role', 'admin', '--password-stdin'], PASSWORD);
  podium(['import', folder, sample('hello')]);
  writeFileSync(roster, `name,username,password\nada,ada,${PASSWORD}`);
  podium(['teams', 'import', folder, roster]);
  const old = await host(folder, '--listen', '127.0.0.1:0', '--start');
  const { join_codes } = await adminOf(old).call('PUT', '/machines', { is_enabled: true });
  const flags = ['--slots', '1', '--name', 'spare', '--listen', `${STANDBY_IP}:0`];
  const spare = run('runner', '--join', join_codes[0], '--standby', copy, ...flags);
  spare.stdout.resume();
  const request = await eventually(
    'the request',
    async () => (await adminOf(old).call('GET', '/standby')).requests[0],
  );
  const standby = `http://${request.address}`;

  // Both pages are open before the event has a standby.
  const browser = await launch(t);
  const open = () => visit(t, browser, old.local.replace('127.0.0.1', LAN_NAME), { standby });
  const [ada, admin] = [await open(), await open()];
  await signIn(ada, 'ada', PASSWORD);
  await ada.getByRole('link', { name: 'Hello, Contest!' }).click();
  await signIn(admin, 'admin', PASSWORD);
  await openSection(admin, 'More machines');
  await sees(admin, `Check code ${request.check}`);
  await checkAccessible(admin);
  await admin.getByRole('button', { name: /^Approve/ }).click();
  await confirm(admin, 'Approve');
  await sees(admin, 'In step');
  await eventually('the pages to look', () => [ada, admin].every((it) => it.workers().length));

  // One submission reaches only the old host, and one reaches no host.
  spare.kill('SIGTERM');
  await sees(admin, 'Not connected');
  await adminOf(old).submitFor('ada', 'hello/accepted/hello.py');
  old.child.kill('SIGKILL');
  await once(old.child, 'exit');
  await editorOf(ada).fill(GREETING);
  await press(ada, 'Submit');
  await eventually('the outbox', () =>
    ada.evaluate(() => Object.values(localStorage).join().includes('isDelayed')),
  );
  await replaceCode(ada, '# half a thought');

  const successor = await host(copy);
  assert.equal(successor.local, standby);
  await ada.waitForURL(`${standby}/#/problems/hello`);
  await sees(historyOf(ada), 'Accepted');
  await sees(editorOf(ada), '# half a thought');
  assert.equal((await adminOf(successor).submissionsOf('ada')).length, 1);
  await sees(admin, 'This computer took over as the host');

  await host(folder, '--listen', '127.0.0.1:0');
  await sees(admin, 'Submission by ada to hello');
  await checkAccessible(admin);
  await press(admin, 'Bring over');
  await confirm(admin, 'Bring over');
  await historyOf(ada).getByRole('row').nth(2).waitFor();
});
