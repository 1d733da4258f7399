// An olympiad after its end: marks, appeals, medals, a combined ranking, and what is handed back.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { checkAccessible } from '../support/accessibility.js';
import { adminOf } from '../support/contestant.js';
import { PAPERS } from '../support/cups.js';
import { confirm, download, hostEvent, openSection, PHONE, press, sees } from '../support/event.js';
import { checkCertificates, checkSheets, fillClass, sitExam } from '../support/handouts.js';
import { DESK, goTo } from '../support/judging.js';
import { pagesOf } from '../support/paper.js';
import { podium, temporaryFolder } from '../support/podium.js';

test('an olympiad is marked, appealed, ranked and handed back', async (suite) => {
  let folder;
  const prepare = (it) => fillClass((folder = it));
  const event = await hostEvent(suite, { flags: ['--kind', 'olympiad'], prepare });
  const admin = adminOf(event);
  await admin.clock('start');
  const ids = await sitExam(admin);
  const [jury, ada] = [await event.signInAs('admin', DESK), await event.signInAs('ada', PHONE)];
  const dialog = jury.getByRole('dialog');
  await openSection(ada, 'Submissions');
  await ada.getByRole('link', { name: /^Submission to A/ }).click();

  await suite.test('a judge takes points on a line, and the pupil reads why', async () => {
    await goTo(jury, `submissions/${ids.ada}`);
    await press(jury, 'Comment on line 3');
    await dialog.getByLabel('Comment or reason').fill('Explain this tablez');
    await dialog.getByLabel('Points').fill('-5');
    await dialog.getByLabel('To line').fill('4000');
    await press(dialog, 'Add the mark');
    await sees(dialog, /trip.py ends at line/);
    await dialog.getByLabel('To line').fill('4');
    await checkAccessible(jury);
    await confirm(jury, 'Add the mark');
    await sees(jury, '30 from tests, −5 by hand, 25 of 100');
    await checkAccessible(jury);
    await sees(ada, 'Your score on this problem is 25');
    await sees(ada.getByRole('group', { name: 'Source of trip.py' }), 'Explain this tablez');
    assert.equal(await ada.getByRole('button', { name: 'Appeal this result' }).count(), 0);
  });

  await suite.test('after the end the pupil sees a test, appeals, and is answered', async () => {
    await admin.clock('end');
    await openSection(jury, 'Marks & appeals');
    await jury.getByLabel('Teams see the tests’ inputs and answers').check();
    await press(jury, 'Save');
    await ada
      .getByRole('button', { name: /^Show the test/ })
      .last()
      .click();
    await sees(ada.getByRole('dialog'), 'Input');
    await checkAccessible(ada);
    await ada.keyboard.press('Escape');
    await press(ada, 'Appeal this result');
    await ada.getByLabel('What is wrong with the result?').fill('The table is explained above.');
    await confirm(ada, 'Send the appeal');
    await sees(jury, 'The table is explained above.');
    await checkAccessible(jury);
    await openSection(jury, 'Results');
    await sees(jury, 'Unanswered appeals: 1.');
    await openSection(jury, 'Marks & appeals');
    await press(jury, 'Answer: Ada');
    await dialog.getByLabel('Decision').selectOption('upheld');
    await sees(dialog, 'The score has not changed');
    await dialog.getByLabel('Decision').selectOption('rejected');
    await dialog.getByLabel('Answer to the team').fill('Only its size is.');
    await confirm(jury, 'Send the answer');
    await sees(ada, 'Only its size is.');
    await sees(ada, 'The problem’s score stays 25');
    await checkAccessible(ada);
  });

  await suite.test('each category gets its own medals', async () => {
    await goTo(jury, 'awards');
    await press(jury, 'Medals and categories');
    for (const group of ['Juniors', 'Seniors']) await dialog.getByLabel(group).check();
    await checkAccessible(jury);
    await confirm(jury, 'Save');
    await jury.getByLabel('Category', { exact: true }).selectOption('Juniors');
    await jury.getByRole('row', { name: /^1 Ada .*25.*Gold medal/ }).waitFor();
    await checkAccessible(jury);
  });

  await suite.test('a combined ranking is made, exported and published', async () => {
    await admin.call('POST', '/contests', { name: 'Day 2', duration: 3_600_000, freeze: 0 });
    await admin.set({ board: 'teams' });
    await openSection(jury, 'Combined rankings');
    await press(jury, 'New ranking');
    await dialog.getByLabel('Name', { exact: true }).fill('Both days');
    for (const name of ['Spring Cup', 'Day 2', 'Show it beside the scoreboards'])
      await dialog.getByLabel(name, { exact: true }).check();
    await dialog.getByLabel('Weight of Spring Cup').fill('0.3');
    await checkAccessible(jury);
    await confirm(jury, 'Create the ranking');
    await jury.getByRole('row', { name: /^3 Ada .*7\.5 25/ }).waitFor();
    assert.match(await download(jury, 'standings.csv'), /"Ada","Hill School","Juniors",7\.5,25,/);
    await openSection(ada, 'Scoreboard');
    await ada.getByLabel('Standings of').selectOption('Both days');
    await ada.getByRole('row', { name: /^3 Ada 7\.5/ }).waitFor();
    await checkAccessible(ada);
  });

  const scratch = temporaryFolder(suite);
  async function onEachPaper(page, name, check) {
    for (const format of Object.keys(PAPERS)) {
      const path = join(scratch, 'printed.pdf');
      await page.pdf({ path, format });
      check(pagesOf(path, name, format));
    }
  }

  await suite.test('sheets and certificates print whole', async () => {
    await openSection(jury, 'Results');
    await jury.getByRole('link', { name: 'Open: Result sheets' }).click();
    await sees(jury, 'line130z');
    await checkAccessible(jury);
    await onEachPaper(jury, 'browser-sheets', (it) => checkSheets(it, 'tablez'));
    await goTo(jury, 'certificates');
    await jury.getByLabel('Signed by').fill('Head judge; Principalz');
    await sees(jury.locator('.handout'), 'Principalz');
    await onEachPaper(jury, 'browser-certificates', (it) => checkCertificates(it, 'Principalz'));
  });

  await suite.test('so do the pages that a command writes', async () => {
    const page = await (await jury.context().browser().newContext()).newPage();
    for (const [name, check] of [
      ['sheets', (it) => checkSheets(it, 'tablez')],
      ['certificates', (it) => checkCertificates(it, 'For the jury')],
    ]) {
      const file = join(scratch, `${name}.html`);
      podium(['export', folder, file, '--contest', 'main']);
      await page.goto(pathToFileURL(file).href);
      await onEachPaper(page, `command-${name}`, check);
    }
  });
});
