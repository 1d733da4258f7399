// Printing from a browser.
import assert from 'node:assert/strict';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { PAPERS } from '../support/cups.js';
import { confirm, hostEvent, openSection, press, sees } from '../support/event.js';
import * as paper from '../support/paper.js';
import { temporaryFolder } from '../support/podium.js';

test('paper comes out whole from a browser', async (suite) => {
  let roster;
  const prepare = (folder) => (roster = paper.fillEvent(folder, dirname(folder)));
  const event = await hostEvent(suite, { prepare });
  const page = await event.signInAs('admin', { colorScheme: 'dark' });
  const path = join(temporaryFolder(suite), 'printed.pdf');
  async function onEachPaper(name, check) {
    for (const format of Object.keys(PAPERS)) {
      await page.pdf({ path, format });
      check(paper.pagesOf(path, `browser-${name}`, format));
    }
  }

  let logins;
  await suite.test('slips', async () => {
    await openSection(page, 'Teams');
    await press(page, 'Add teams');
    await page.getByLabel('Choose a roster').setInputFiles(roster);
    await page.getByLabel('Column A').selectOption('name');
    await press(page, `Add ${paper.TEAMS} teams`);
    await page.locator('.slips li').last().waitFor();
    logins = await page.evaluate(paper.shownLogins);
    await onEachPaper('slips', (pages) => paper.checkSlips(pages, logins));
  });

  await suite.test('the booklet, with the pages of a statement that is a PDF', async () => {
    await openSection(page, 'Problems');
    await page.getByRole('link', { name: 'Statement booklet' }).click();
    await page.getByRole('img', { name: 'Page 1 of the statement' }).waitFor();
    await page.locator('.katex').first().waitFor();
    await onEachPaper('booklet', paper.checkBooklet);
    assert.equal(paper.largePictures(path).length, 1);
  });

  await suite.test('a scoreboard that is too long to be drawn whole on the screen', async () => {
    await openSection(page, 'Scoreboard');
    await sees(page, /Club\d+z/);
    await onEachPaper('board', paper.checkBoard);
  });

  await suite.test('a team’s printout', async () => {
    await openSection(page, 'Contest settings');
    await page.getByLabel('Teams may print').check();
    await press(page, 'Save settings');
    await sees(page, 'Saved');
    await openSection(page, 'Overview');
    await press(page, 'Start contest');
    await confirm(page, 'Start now');
    await paper.sendPrintout(event.local, logins[0]);
    await openSection(page, 'Printing');
    await page.getByRole('link', { name: 'a.c' }).click();
    await sees(page, 'line150z');
    await onEachPaper('printout', paper.checkPrintout);
  });

  await suite.test('a statement on the contestant site', async () => {
    const team = await event.signInAs(logins[0][0], {}, logins[0][1]);
    await team.getByRole('link', { name: 'Hello, Contest!' }).click();
    await team.locator('.katex').first().waitFor();
    await team.pdf({ path, format: 'A4' });
    const pages = paper.pagesOf(path, 'browser-statement', 'A4');
    paper.checkStatement(pages);
    assert.match(pages[0], /^A · Hello/);
    assert.doesNotMatch(pages.join(), /Submit/);
  });
});
