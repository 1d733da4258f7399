// A whole ICPC contest in the browser, from roster to export.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import {
  callApi,
  button,
  confirm,
  download,
  hostEvent,
  openSection,
  press,
  sees,
  showsStandings,
  signInFromSlip,
  submit,
} from '../support/event.js';
import { sample } from '../support/podium.js';

const MARKUP = '<img src=x onerror=alert(1)> & Co';
const ROSTER = `Class 4B\r\nName;School\r\nLos Árboles;Valle\r\n"${MARKUP}";Hill\r\n`;

test('an ICPC contest runs from roster to export', async (test) => {
  const event = await hostEvent(test, { flags: ['--duration', '1:00:00', '--freeze', '0:00:00'] });
  const admin = await event.signInAs('admin', { viewport: { width: 1280, height: 800 } });

  // The checklist leads from an empty event to Start.
  await press(admin, 'Add problems');
  await checkAccessible(admin);
  await admin.getByLabel('Choose a folder').setInputFiles(sample('hello'));
  await sees(admin, '1 problem ready');
  await press(admin, 'Add problems');
  await admin.getByLabel('Path of a package').fill(sample('pizza'));
  await confirm(admin, 'Import');
  await sees(admin, '2 problems ready');
  await press(admin, 'Add teams');
  await admin
    .getByLabel('Choose a roster')
    .setInputFiles({ name: 'class.csv', mimeType: 'text/csv', buffer: Buffer.from(ROSTER) });
  await sees(admin.getByRole('dialog'), MARKUP);
  await checkAccessible(admin);
  await confirm(admin, 'Add 2 teams');
  await admin.getByRole('heading', { name: MARKUP }).waitFor();
  await checkAccessible(admin);
  const trees = await signInFromSlip(event, admin, 'Los Árboles');
  const markup = await signInFromSlip(event, admin, MARKUP);
  await sees(trees, 'The problems appear here at the start');
  await openSection(admin, 'Overview');
  await press(admin, 'Start contest');
  await confirm(admin, 'Start now');

  await submit(trees, 'Hello, Contest!', 'hello/wrong_answer/always_world.py', 'Wrong answer');
  await submit(trees, 'Hello, Contest!', 'hello/accepted/hello.py', 'Accepted');
  await trees
    .getByRole('link', { name: /^Submission to A/ })
    .last()
    .click();
  await sees(trees, 'its output was wrong');
  await checkAccessible(trees);

  // An answer to everyone brings its question, but not who asked it.
  await openSection(trees, 'Clarifications');
  await trees.getByLabel('Your question').fill('May a name be <b>empty</b>?');
  await press(trees, 'Send question');
  await sees(admin, 'A question from Los Árboles');
  await openSection(admin, 'Clarifications');
  await sees(admin.getByRole('article'), 'May a name be <b>empty</b>?');
  await checkAccessible(admin);
  await admin.getByRole('textbox', { name: 'Answer' }).fill('No name is empty.');
  await admin.getByLabel('Send the answer to everyone').check();
  await press(admin, 'Send answer');
  await sees(trees, 'No name is empty.');
  await checkAccessible(trees);
  await openSection(markup, 'Clarifications');
  await sees(markup.getByRole('main'), 'No name is empty.');
  await sees(markup.getByRole('main'), 'May a name be <b>empty</b>?');
  assert.equal(await markup.getByText('Los Árboles').count(), 0);

  // From now on the board is frozen.
  const { elapsed, schedule } = await callApi(admin, 'GET', '/contests/main');
  const freeze = schedule.duration - elapsed;
  await callApi(admin, 'POST', '/contests/main/clock', {
    action: 'resize',
    duration: schedule.duration,
    freeze,
  });
  await submit(markup, 'Hello, Contest!', 'hello/accepted/hello.py', 'Accepted');
  await submit(markup, 'Pizza Night', 'pizza/accepted/pizza.py', 'Accepted');
  await submit(trees, 'Pizza Night', 'pizza/wrong_answer/short_pi.py', 'Wrong answer');
  const frozen = ['1 Los Árboles 1', `2 ${MARKUP} 0`];
  const revealed = [`1 ${MARKUP} 2`, '2 Los Árboles 1'];
  await openSection(trees, 'Scoreboard');
  await sees(trees, 'The scoreboard was frozen');
  await showsStandings(trees, frozen);
  await openSection(admin, 'Scoreboard');
  await showsStandings(admin, revealed);
  await checkAccessible(admin);

  await admin.getByRole('link', { name: /^Tried/ }).click();
  await admin.getByRole('link', { name: 'Submission 5' }).click();
  await admin.getByRole('row').filter({ hasText: 'WA' }).getByRole('button').click();
  await sees(admin, 'They first differ in line 1');
  await checkAccessible(admin);
  await admin.keyboard.press('Escape');
  await checkAccessible(admin);

  await openSection(admin, 'Results');
  await sees(admin, 'The contest has not ended');
  assert.ok(await button(admin, 'Finalize').isDisabled());
  await openSection(admin, 'Overview');
  await press(admin, 'End now');
  await confirm(admin, 'End contest');
  await admin.getByRole('link', { name: 'Go to the results' }).click();
  await checkAccessible(admin);

  // The resolver goes from the frozen board to the true one, while the public board stays frozen.
  const [hall] = await Promise.all([
    admin.context().waitForEvent('page'),
    press(admin, 'Open the resolver'),
  ]);
  await showsStandings(hall, frozen);
  await checkAccessible(hall);
  const award = hall.getByRole('region', { name: 'Award' });
  await press(hall, 'Play');
  for (const prize of ['Silver medal', 'Gold medal']) {
    await sees(award, prize);
    assert.equal(
      await award.getByRole('heading').innerText(),
      prize === 'Gold medal' ? MARKUP : 'Los Árboles',
    );
    await checkAccessible(hall);
    await hall.keyboard.press('ArrowRight');
  }
  await sees(hall, 'These are the true standings');
  await showsStandings(hall, revealed);
  await showsStandings(trees, frozen);
  await press(hall, 'Unfreeze the public scoreboard');
  await confirm(hall, 'Unfreeze');
  await showsStandings(trees, revealed);
  await hall.close();

  await press(admin, 'Finalize');
  await confirm(admin, 'Finalize');
  await sees(trees, 'These results are final');
  assert.match(
    await download(admin, 'results.tsv'),
    /\t1\tGold Medal\t2\t[^]*\t2\tSilver Medal\t1\t/,
  );
  const page = await download(admin, 'standings.html');
  assert.ok(page.includes('Los Árboles') && !page.includes('<img src=x'));
  assert.equal(await admin.locator('img[src=x]').count(), 0);
});
