// In the desktop window: shadowing another Podium, matching a problem, and explaining a difference.
import assert from 'node:assert/strict';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { adminOf } from '../support/contestant.js';
import { startDesktop } from '../support/desktop.js';
import { PASSWORD } from '../support/event.js';
import { podium, sample, serve, temporaryFolder } from '../support/podium.js';
import { openWindow } from '../support/window.js';

test('a head judge shadows another system, and explains the verdict that differs', async (t) => {
  const scratch = temporaryFolder(t);
  const [first, second, greet] = ['Final', 'Second', 'greet'].map((it) => join(scratch, it));
  podium(['new', first]);
  podium(['import', first, sample('hello')]);
  podium(['accounts', 'add', first, 'admin', '--role', 'admin', '--password-stdin'], PASSWORD);
  writeFileSync(join(scratch, 'teams.csv'), 'name\nOwls\n');
  podium(['teams', 'import', first, join(scratch, 'teams.csv')]);
  const local = await serve(t, first, ['--start']);
  const other = adminOf({ local });
  const submission = await other.submitFor('Owls', 'hello/accepted/hello.c');
  await other.rule(submission, { action: 'override', verdict: 'WA', reason: 'A slip' });

  cpSync(sample('hello'), greet, { recursive: true });
  podium(['new', second, '--kind', 'icpc']);
  podium(['import', second, greet]);
  podium(['problems', 'set', second, 'greet', '--name', 'Greeting']);
  const window = await openWindow(t, await startDesktop(t), [second]);
  await window.shows(/Rejudges/, 'nav');
  assert.doesNotMatch(await window.text(), /Shadow/);
  await window.click('Show everything');
  await window.click('Shadow mode');
  await window.click('Shadow another system');
  await window.fill('Address of the contest', local);
  await window.fill('Username', 'admin');
  await window.fill('Password', PASSWORD);
  await window.click('Start shadowing');
  await window.shows(/1 submission held\. The problem "Hello, Contest!" has no match here/);

  await window.click('Problems and languages');
  await window.choose('Hello, Contest!', 'greet');
  await window.click('Save');
  await window.shows(/Owls\s+Rank 1, 0 solved\s+0 minutes\s+Rank 1, 1 solved/);
  await window.click(`Explain: Submission ${submission.id}`);
  await window.shows(/WA there and AC here/, 'dialog');
  await window.fill('Reason', 'Their jury slipped');
  await window.click('Mark as explained');
  await window.shows(/: Their jury slipped\s+Take back/);
});
