// Rosters that need a word from the organizer, or that come in several files.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { callApi, confirm, hostEvent, openSection, press, sees } from '../support/event.js';

const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

test('an admin imports rosters', async (suite) => {
  const page = await (await hostEvent(suite)).signInAs('admin');
  async function choose(...files) {
    await openSection(page, 'Teams');
    await press(page, 'Add teams');
    await page.getByLabel('Choose a roster').setInputFiles(files);
  }
  const teams = async () =>
    (await callApi(page, 'GET', '/contests/main/teams')).map(
      ({ team, username }) => `${team.name} ${username} ${team.groups}`,
    );

  await suite.test('and says which column is which', async () => {
    await choose(file('klas.csv', 'Naam;Wachtwoord;Gebruiker;Klas\nOtters;plum;otters;7A\n'));
    await sees(page, 'say which column is which');
    await sees(page.getByRole('table', { name: 'First rows' }), 'Wachtwoord');
    await page.getByLabel('Header').selectOption('Headings on row 1');
    const columns = { A: 'Name', B: 'Password', C: 'Username', D: 'Class or group' };
    for (const [letter, label] of Object.entries(columns))
      await page.getByLabel(`Column ${letter}`).selectOption({ label });
    await sees(page.getByRole('table', { name: 'What will be added' }), '7A');
    await checkAccessible(page);
    await confirm(page, 'Add 1 team');
    assert.deepEqual(await teams(), ['Otters otters 7A']);
  });

  await suite.test('from the ICPC’s lists together', async () => {
    await choose(
      file('accounts.yaml', '- {username: herons, password: pear, type: team, team_id: 12}'),
      file('groups.json', '[{"id": "31", "name": "Juniors"}]'),
      file('teams.json', '[{"id": "12", "name": "Herons", "group_ids": ["31"]}]'),
    );
    await confirm(page, 'Add 1 team');
    assert.deepEqual(await teams(), ['Herons herons Juniors', 'Otters otters 7A']);
  });
});
