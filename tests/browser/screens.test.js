// Accessibility checks, with axe, of the screens that the ICPC and IOI tests do not visit.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import {
  callApi,
  confirm,
  hostEvent,
  openSection,
  PHONE,
  press,
  sees,
  submit,
} from '../support/event.js';
import { sample } from '../support/podium.js';

async function checkDialog(page, opener) {
  await press(page, opener);
  await page.getByRole('dialog').waitFor();
  await checkAccessible(page);
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

async function checkTabs(page) {
  await page.getByRole('tablist').waitFor();
  for (const tab of await page.getByRole('tab').all()) {
    await tab.click();
    await tab.and(page.locator('[aria-selected=true]')).waitFor();
    await checkAccessible(page);
  }
}

test('every screen passes axe', async (suite) => {
  const event = await hostEvent(suite, {
    problems: ['hello', 'backpack', 'locker', 'queens'],
    teams: ['ada', 'bea'],
  });
  suite.afterEach(event.closePages);
  const organizer = await event.signInAs('admin');
  const { settings } = await callApi(organizer, 'GET', '/contests/main');
  await callApi(organizer, 'PUT', '/contests/main', {
    ...settings,
    allows_printing: true,
    is_open: true,
  });

  await suite.test('for a visitor', async () => {
    const page = await event.open(PHONE);
    await checkAccessible(page);
    await press(page, 'Register a team');
    await checkAccessible(page);
    for (const screen of ['board', 'projector']) {
      await page.goto(new URL(`#/${screen}/main`, page.url()).href);
      await page.getByRole('table', { name: 'Scoreboard' }).waitFor();
      await checkAccessible(page);
    }
  });

  await suite.test('for a team', async () => {
    const page = await event.signInAs('ada', PHONE);
    await submit(page, 'Hello, Contest!', 'hello/accepted/hello.py', 'Accepted');
    await page.getByRole('textbox', { name: 'Source code' }).fill('print("Hello")');
    await checkDialog(page, 'Run on the samples');
    await checkDialog(page, 'Team menu: ada');
    for (const problem of ['The Forgotten Locker', 'Peaceful Queens']) {
      await openSection(page, 'Problems');
      await page.getByRole('link', { name: problem }).click();
      await page.locator('.katex').first().waitFor();
      await checkAccessible(page);
    }
    await submit(page, 'The Forgotten Locker', 'locker/wrong_answer/one_by_one.c', 'Wrong answer');
    await openSection(page, 'Printing');
    await page.getByLabel('Title').fill('notes.txt');
    await page.getByLabel('Text to print').fill('To be read on paper.');
    await press(page, 'Send to the printer');
    await sees(page, 'Your printouts');
    await checkAccessible(page);
    for (const section of ['Problems', 'Submissions', 'Scoreboard', 'Help']) {
      await openSection(page, section);
      await checkAccessible(page);
    }
    const downloading = page.waitForEvent('download');
    await page.getByRole('link', { name: 'submit.py' }).click();
    assert.equal((await downloading).suggestedFilename(), 'submit.py');
  });

  await suite.test('for staff on a phone', async () => {
    const page = await event.signInAs('staff', PHONE);
    await press(page, 'Take it: balloon A for ada');
    await sees(page, 'You have it');
    await checkAccessible(page);
    await press(page, 'Delivered: balloon A for ada');
    await sees(page, 'No balloons to carry');
    await openSection(page, 'Printing');
    await checkAccessible(page);
    await page.getByRole('link', { name: 'notes.txt' }).click();
    await sees(page, 'To be read on paper.');
    await checkAccessible(page);
  });

  await suite.test('for the jury', async () => {
    const admin = await event.signInAs('admin', { viewport: { width: 1280, height: 800 } });
    const dialogs = {
      Overview: 'Remove an interval…',
      Submissions: 'Submit for a team',
      Judging: undefined,
      Rejudges: 'New rejudge',
      Problems: 'Write a problem',
      Teams: 'Edit: ada',
      Sittings: 'Edit: ada',
      'Contest settings': 'New contest',
      'More machines': undefined,
      'Machine check': undefined,
      'Audit log': undefined,
    };
    for (const [section, opener] of Object.entries(dialogs)) {
      await openSection(admin, section);
      await checkAccessible(admin);
      if (opener) await checkDialog(admin, opener);
    }
    await openSection(admin, 'Submissions');
    await admin.getByRole('link', { name: 'Submission 2' }).click();
    await admin.getByRole('row').filter({ hasText: 'WA' }).getByRole('button').click();
    await sees(admin, 'The output went to the interactor');
    assert.equal(await admin.getByText('They first differ').count(), 0);
    await checkAccessible(admin);
    await admin.keyboard.press('Escape');

    await openSection(admin, 'Event settings');
    await checkTabs(admin);
    await openSection(admin, 'Problems');
    await admin.getByRole('link', { name: 'School Trip' }).click();
    await checkTabs(admin);

    await openSection(admin, 'Problems');
    await press(admin, 'Write a problem');
    await admin.getByLabel('Name').fill('Greeting');
    await admin.getByLabel('Sample input').fill('World');
    await admin.getByLabel('Sample output').fill('Hello, World!');
    await confirm(admin, 'Create problem');
    await admin.getByRole('tab', { name: 'Solutions' }).click();
    await press(admin, 'Add a solution');
    await admin
      .getByLabel('Add files')
      .setInputFiles(sample('hello/submissions/accepted/hello.py'));
    await confirm(admin, 'Save');
    await sees(admin, 'Solutions against tests');
    await press(admin, 'Verify');
    await admin.getByRole('img', { name: 'Run times against the limit' }).waitFor();
    await checkAccessible(admin);
  });
});
