// Login slips across contests, and the jury's accounts.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { callApi, confirm, hostEvent, openSection, press, sees } from '../support/event.js';
import { eventually } from '../support/podium.js';

/** Waits until the slips are those of `teams`, and returns each team's username and password. */
async function slipsOf(page, teams) {
  const slips = page.locator('.slips li');
  const read = (all) =>
    all.map((slip) => [...slip.querySelectorAll('h2, dd')].map((it) => it.textContent));
  return eventually(`the slips of ${teams}`, async () => {
    const shown = await slips.evaluateAll(read);
    assert.deepEqual(
      shown.map(([name]) => name),
      teams,
    );
    return Object.fromEntries(shown.map(([name, ...login]) => [name, login]));
  });
}

async function addTeams(page, names) {
  await openSection(page, 'Teams');
  await press(page, 'Add teams');
  await page.getByRole('tab', { name: 'Paste rows' }).click();
  await page.getByLabel('Rows', { exact: true }).fill(names.join('\n'));
  await page.keyboard.press('Escape');
  await press(page, 'Add teams');
  await page.getByRole('tab', { name: 'Paste rows' }).click();
  await confirm(page, `Add ${names.length} team${names.length === 1 ? '' : 's'}`);
}

async function openSlips(page) {
  await openSection(page, 'Teams');
  await page.getByRole('link', { name: 'Login slips' }).click();
}

test('logins', async (suite) => {
  const event = await hostEvent(suite);
  suite.afterEach(event.closePages);
  const works = async ([username, password]) => {
    const headers = { authorization: `Basic ${btoa(`${username}:${password}`)}` };
    return (await fetch(`${event.local}/api/v1/languages`, { headers })).ok;
  };

  await suite.test('slips show only passwords that work, in every contest', async () => {
    const page = await event.signInAs('admin');
    const questions = [];
    page.on('dialog', (dialog) => (questions.push(dialog.type()), dialog.accept()));
    await addTeams(page, ['Bats', 'Owls', 'Rats']);
    const first = await slipsOf(page, ['Bats', 'Owls', 'Rats']);
    await page.reload();
    assert.deepEqual(await slipsOf(page, ['Bats', 'Owls', 'Rats']), first);
    assert.deepEqual(questions, ['beforeunload']);
    await press(page, 'Sign out: admin');
    await sees(page, 'have not been printed or saved');
    await confirm(page, 'Cancel');

    await press(page, 'New contest');
    await page.getByLabel('Contest name').fill('Final');
    await confirm(page, 'Create contest');
    await addTeams(page, ['Owls']);
    await sees(page, '2 teams of the event are not in this contest');
    await press(page, 'Enter existing teams');
    await page.getByLabel('Bats').check();
    await checkAccessible(page);
    await confirm(page, 'Add 1 team');
    await press(page, 'New password: Bats');
    await page.getByLabel('Password', { exact: true }).fill('cancelled');
    await confirm(page, 'Cancel');
    await press(page, 'New password: Owls');
    assert.equal(await page.getByLabel('Password', { exact: true }).inputValue(), '');
    await confirm(page, 'Set password');
    const { Owls } = await slipsOf(page, ['Owls']);
    assert.equal(Owls[0], first.Owls[0]);

    await page.getByLabel('Contest', { exact: true }).selectOption('Spring Cup');
    await openSection(page, 'Teams');
    await press(page, 'Remove: Rats');
    await confirm(page, 'Remove');
    await openSlips(page);
    assert.deepEqual(await slipsOf(page, ['Bats', 'Owls']), { Bats: first.Bats, Owls });
    assert.deepEqual([await works(first.Bats), await works(Owls)], [true, true]);

    const [bats] = await callApi(page, 'GET', '/contests/final/teams');
    await callApi(page, 'POST', '/contests/final/passwords', { teams: [bats.team.id] });
    await slipsOf(page, ['Owls']);
    await Promise.all([page.waitForEvent('download'), press(page, 'Download as CSV')]);
    await press(page, 'Sign out: admin');
    await page.getByLabel('Username').waitFor();
    assert.ok(!(await page.evaluate(() => JSON.stringify(sessionStorage))).includes(Owls[1]));
  });

  await suite.test('an admin changes a role, and their own password, and stays in', async () => {
    const page = await event.signInAs('admin');
    await openSection(page, 'Event settings');
    await page.getByRole('tab', { name: 'Jury accounts' }).click();
    await press(page, 'Change the role: staff');
    await page.getByLabel('Role', { exact: true }).selectOption('Judge');
    await confirm(page, 'Save');
    await openSection(await event.signInAs('staff'), 'Submissions');

    await press(page, 'Change the role: admin');
    await page.getByLabel('Role', { exact: true }).selectOption('Judge');
    await press(page, 'Save');
    await sees(page, 'from your own account');
    await confirm(page, 'Cancel');
    await press(page, 'New password: admin');
    await press(page, 'Save');
    const shown = page.getByRole('dialog', { name: 'The password of admin' });
    assert.ok(await works(['admin', await shown.locator('pre').innerText()]));
    await page.keyboard.press('Escape');
    await openSection(page, 'Audit log');
    await sees(page, 'Changed accounts');
  });
});
