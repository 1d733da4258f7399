// Two members of the jury at work on the same settings, questions and deliveries.
import assert from 'node:assert/strict';
import { mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import {
  button,
  callApi,
  confirm,
  hostEvent,
  openSection,
  PASSWORD,
  PHONE,
  press,
  sees,
} from '../support/event.js';
import { temporaryFolder } from '../support/podium.js';

const MAIN = '/contests/main';
const MESSAGES = `${MAIN}/clarifications`;
const TEAMS = ['ada', 'bea', 'cal'];

/** Keeps the server's live messages from a page, which then knows only what it fetches. */
async function deafen(page) {
  await page.routeWebSocket('**/live', (socket) =>
    socket.send(JSON.stringify({ type: 'clock', now: Date.now() })),
  );
  await page.reload();
}

const centre = async (locator) => {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
};

test('two members of the jury', async (suite) => {
  const event = await hostEvent(suite, { problems: ['hello'], teams: TEAMS });
  suite.afterEach(event.closePages);

  /** Calls the API as a script would. */
  async function as(username, method, path, body) {
    const response = await fetch(`${event.local}/api/v1${path}`, {
      method,
      headers: {
        authorization: `Basic ${btoa(`${username}:${PASSWORD}`)}`,
        'content-type': 'application/json',
      },
      body: JSON.stringify(body),
    });
    const text = await response.text();
    assert.ok(response.ok, text);
    return text && JSON.parse(text);
  }
  const settings = async () => (await as('admin', 'GET', MAIN)).settings;
  const colleagueSets = async (fields) =>
    as('second', 'PUT', MAIN, { ...(await settings()), ...fields });
  const ask = (team, text) => as(team, 'POST', MESSAGES, { text });
  const received = async (team) =>
    (await as(team, 'GET', MESSAGES)).filter((it) => !it.from_team).map((it) => it.text);
  await as('admin', 'POST', '/accounts', { username: 'second', role: 'admin', password: PASSWORD });

  await suite.test('save only what each has changed, even when the page is behind', async () => {
    const page = await event.signInAs('admin');
    await deafen(page);
    await openSection(page, 'Contest settings');
    await page.getByLabel('Teams may print').check();
    await colleagueSets({ board: 'jury' });
    await press(page, 'Save settings');
    await sees(page, /^Saved$/);
    const { board, allows_printing } = await settings();
    assert.deepEqual([board, allows_printing], ['jury', true]);
  });

  await suite.test('see both sides of a conflict, after a reload too', async () => {
    const page = await event.signInAs('admin');
    await openSection(page, 'Contest settings');
    await page.getByLabel('Contest name').fill('My Cup');
    await colleagueSets({ name: 'Their Cup', board: 'public' });
    const conflict = page.getByRole('group', { name: 'Contest name' });
    await sees(conflict, 'Their Cup');
    assert.equal(await page.getByLabel('The scoreboard is shown to').inputValue(), 'public');
    await page.reload();
    await sees(conflict, 'My Cup');
    assert.ok(await button(page, 'Save settings').isDisabled());
    await checkAccessible(page);
    await press(conflict, 'Keep mine');

    await page.getByLabel('Penalty minutes for a rejection').fill('10');
    await press(page, 'Save settings');
    await sees(page, 'Change the rules after the start?');
    await confirm(page, 'Cancel');
    assert.equal((await settings()).name, 'Their Cup');
    await press(page, 'Save settings');
    await confirm(page, 'Change the rules');
    await sees(page, /^Saved$/);
    const { name, rules } = await settings();
    assert.deepEqual([name, rules.penalty_minutes], ['My Cup', 10]);
  });

  await suite.test('keep an edit through a cut network, and see it in the audit log', async () => {
    const [page, watcher] = [await event.signInAs('admin'), await event.signInAs('second')];
    await openSection(watcher, 'Audit log');
    await openSection(page, 'Teams');
    await press(page, 'Edit: ada');
    await page.getByLabel('Extra time').fill('0:07');
    await page.getByText('More options').click();
    await page.getByLabel('Seat’s IP address').fill('desk 4');
    await press(page, 'Save');
    await sees(page, "The seat's address must be an IP address");
    await page.getByLabel('Seat’s IP address').fill('');
    await page.getByLabel('Groups').fill('North');
    await page.route('**/teams/*', (route) => route.abort(), { times: 1 });
    await press(page, 'Save');
    await sees(page, 'cannot be reached');
    await page.reload();
    await press(page, 'Edit: ada');
    await sees(page, 'your unsaved changes');
    await confirm(page, 'Save');
    await sees(watcher, /ada: .*7.* extra time/);
  });

  await suite.test('do not both answer one question unawares', async () => {
    const { number } = await ask('ada', 'May the name be empty?');
    const [first, behind] = [await event.signInAs('admin'), await event.signInAs('second')];
    await deafen(behind);
    for (const page of [first, behind]) await openSection(page, 'Clarifications');
    await press(behind, 'Yes.');
    await press(first, 'No.');
    await first.getByLabel('Send the answer to everyone').check();
    await openSection(first, 'Problems');
    await openSection(first, 'Clarifications');
    await press(first, 'Send answer');
    await sees(first, 'Answered and announced');

    await press(behind, 'Send answer');
    await sees(behind, 'admin has answered this question meanwhile');
    assert.equal(await behind.getByLabel('Answer', { exact: true }).inputValue(), 'Yes.');
    await press(behind, 'Send answer');
    await sees(behind.getByRole('dialog'), 'admin answered: No.');
    await confirm(behind, 'Cancel');
    await press(behind, 'Discard my answer');
    assert.deepEqual(await received('ada'), ['No.']);
    const [broadcast] = await as('bea', 'GET', MESSAGES);
    assert.deepEqual([broadcast.reply_to, broadcast.question], [number, 'May the name be empty?']);
  });

  await suite.test('answer a group, and send a message once if its response is lost', async () => {
    await ask('ada', 'Is the north room too cold?');
    const page = await event.signInAs('admin');
    await openSection(page, 'Clarifications');
    await press(page, 'No comment.');
    await page.getByLabel('Send the answer to everyone').check();
    await page.getByLabel('Who gets the answer').selectOption('Group: North');
    await press(page, 'Send answer');
    await sees(page, 'admin to North');

    const loseResponse = async (route) => {
      const headers = { ...(await route.request().allHeaders()), origin: event.local };
      await route.fetch({ url: `${event.local}/api/v1${MESSAGES}`, headers });
      await route.abort();
    };
    await page.route('**/clarifications', loseResponse, { times: 1 });
    await page.getByRole('textbox', { name: 'Message' }).fill('Lunch is at one.');
    await press(page, 'Send');
    await sees(page, 'cannot be reached');
    await press(page, 'Send');
    await sees(page, /^Sent$/);
    assert.deepEqual(await received('bea'), ['No.', 'Lunch is at one.']);
    assert.deepEqual(await received('ada'), ['No.', 'No comment.', 'Lunch is at one.']);
  });

  await suite.test('close one question with a double click', async () => {
    for (const team of TEAMS) await ask(team, 'Hello?');
    const page = await event.signInAs('admin');
    await openSection(page, 'Clarifications');
    const place = await centre(button(page, 'Close without an answer').first());
    await page.mouse.click(...place);
    await sees(page, 'Closed without an answer');
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    const all = await callApi(page, 'GET', MESSAGES);
    const open = all.filter((it) => it.from_team && !it.is_answered);
    assert.equal(open.length, 2);
  });

  await suite.test(
    'deliver the balloon that they aim at, and learn of an overturned one',
    async () => {
      const files = [{ name: 'a.py', data: btoa('print(f"Hello, {input()}!")') }];
      const sent = [];
      for (const team of TEAMS)
        sent.push(await as(team, 'POST', `${MAIN}/submissions`, { problem: 'hello', files }));
      const page = await event.signInAs('staff', { ...PHONE, hasTouch: true });
      await sees(page, '3 to deliver');
      const target = button(page, 'Delivered: balloon A for bea');
      assert.ok((await target.boundingBox()).height >= 44);
      const place = await centre(target);
      // A hand on the list holds its rows for as long as the test needs.
      await page.evaluate(() => {
        const list = document.querySelector('.steady');
        setInterval(() => list.dispatchEvent(new Event('pointermove')), 200);
      });
      const [first] = await as('staff', 'GET', `${MAIN}/balloons`);
      await as('second', 'PUT', `${MAIN}/balloons/${first.team}/hello`, {
        is_claimed: true,
        is_done: true,
      });
      await sees(page, '2 to deliver');
      await page.touchscreen.tap(...place);
      await sees(page, '1 to deliver');
      await page.touchscreen.tap(...place);
      const balloons = await callApi(page, 'GET', `${MAIN}/balloons`);
      assert.deepEqual(
        balloons.map((it) => [it.team_name, it.handler]),
        [
          ['ada', 'second'],
          ['bea', 'staff'],
          ['cal', null],
        ],
      );
      await as('admin', 'POST', `/submissions/${sent[0].id}/rulings`, {
        action: 'ignore',
        reason: 'Copied',
      });
      await sees(page, 'Delivered, but no longer solved');
    },
  );

  await suite.test('see that a printout has been printed', async () => {
    await as('cal', 'POST', `${MAIN}/printouts`, { name: 'a.c', text: 'int main;' });
    const [page, other] = [await event.signInAs('staff'), await event.signInAs('second')];
    for (const it of [page, other]) await openSection(it, 'Printing');
    await page.getByRole('link', { name: 'a.c' }).click();
    await press(page, 'Print');
    await sees(other, 'Printed at');
    await sees(page, 'Printed at');
    await press(page, 'Print');
    await sees(page, 'Print it again?');
  });

  await suite.test(
    'back up to the folder that the form shows, and save nothing else',
    async (t) => {
      const stick = join(temporaryFolder(t), 'stick');
      mkdirSync(stick);
      const page = await event.signInAs('admin');
      await openSection(page, 'Event settings');
      await page.getByLabel('Listen on').fill('8080');
      await press(page, 'Save settings');
      await sees(page, 'The address to listen on must be an IP address and a port');
      await page.getByLabel('Backup folder').fill(stick);
      await press(page, 'Back up now');
      await sees(page, 'The backup is made');
      assert.equal(readdirSync(stick).length, 1);
      assert.equal(await page.getByLabel('Listen on').inputValue(), '8080');
      const config = await as('admin', 'GET', '/config');
      await as('admin', 'PUT', '/config', { ...config, backup_folder: null });
    },
  );
});
