// A team is told what happens, sees its results as the rules count them, and is led on.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import {
  adminOf,
  editorOf,
  goTo,
  GREETING,
  hasTitle,
  historyOf,
  HOUR,
  isOnScreen,
  MINUTE,
  rowOf,
  toastsOf,
} from '../support/contestant.js';
import { callApi, hostEvent, openSection, PHONE, press, sees } from '../support/event.js';
import { podium, sample, temporaryFolder } from '../support/podium.js';
import { startRelay } from '../support/relay.js';

const RIGHT = 'hello/accepted/hello.py';
const WRONG = 'hello/wrong_answer/always_world.py';

/** Makes a contest start in the past, which no command or route does. */
function startAgo(folder, millis) {
  const program = join(import.meta.dirname, '../programs/set_start.py');
  execFileSync('python3', [program, join(folder, 'podium.db'), String(Date.now() - millis)]);
}

/** A copy of `hello` with a formula and a file name that are wider than a phone. */
function widePackage(test) {
  const folder = join(temporaryFolder(test), 'wide');
  cpSync(sample('hello'), folder, { recursive: true });
  const formula = `\\frac{${'a_1 + '.repeat(40)}1}{2}`;
  writeFileSync(join(folder, 'problem.yaml'), 'name: Wide\n');
  writeFileSync(
    join(folder, 'problem_statement/problem.en.md'),
    `So $${formula}$.\n\n$$${formula}$$`,
  );
  mkdirSync(join(folder, 'attachments'));
  writeFileSync(join(folder, 'attachments', `${'long_'.repeat(30)}.txt`), 'text');
  return folder;
}

test('a team in a warm-up', async (suite) => {
  const crowd = Array.from({ length: 150 }, (_, index) => `mob${index}`);
  const event = await hostEvent(suite, {
    problems: ['hello', widePackage(suite)],
    teams: ['ada', 'bea', 'cal', 'dov', 'eli', 'zoe'],
    prepare(folder) {
      const roster = join(folder, '../crowd.csv');
      writeFileSync(roster, ['name', ...crowd].join('\n'));
      podium(['teams', 'import', folder, roster]);
      startAgo(folder, 30 * MINUTE);
    },
  });
  const admin = adminOf(event);
  const network = await startRelay(suite, event.local);
  suite.afterEach(event.closePages);
  const sectionLink = (page, name) =>
    page.getByRole('navigation', { name: 'Sections' }).getByRole('link', { name });

  await suite.test('has its time counted from its first opening of the problem', async () => {
    const { rules } = (await admin.call('GET', '/contests/main')).settings;
    await admin.set({ rules: { ...rules, time_from: 'first_opening' } });
    const [ada, bea] = [await event.signInAs('ada'), await event.signInAs('bea')];
    await sees(rowOf(bea, 'Hello'), 'Not tried');
    const { elapsed: beforeOpening } = await admin.call('GET', '/contests/main');
    await ada.getByRole('link', { name: 'Hello, Contest!' }).click();
    await sees(ada, 'Sample input 1');
    await editorOf(ada).fill(GREETING);
    await press(ada, 'Submit');
    await sees(historyOf(ada), 'Accepted');
    const [opened] = await admin.submissionsOf('ada');
    // Seeing the list of problems opens none of them.
    const unopened = await admin.submitFor('bea', RIGHT);

    await openSection(ada, 'Scoreboard');
    const timeOf = async (name) =>
      Number(await ada.getByRole('row', { name }).getByRole('cell').nth(2).innerText());
    await sees(ada.getByRole('row', { name: 'bea' }), 'Solved');
    assert.equal(await timeOf('bea'), Math.floor(unopened.contest_time / MINUTE));
    assert.ok((await timeOf('ada')) <= (opened.contest_time - beforeOpening) / MINUTE);
  });

  await suite.test('is told in every tab of what came during an outage', async () => {
    const page = await event.signInAs('cal', { url: network.url });
    const second = await page.context().newPage();
    await second.goto(`${network.url}/#/help`);
    await sees(rowOf(page, 'Hello'), 'Not tried');
    await sees(second, 'Verdicts');
    network.cut();
    await sees(page, 'The connection is lost');
    await admin.say({ text: 'Said meanwhile.' });
    await admin.submitFor('cal', WRONG);
    network.restore();
    await Promise.all(
      [page, second].map(async (tab) => {
        await sees(toastsOf(tab), 'Problem A: Wrong answer');
        await sees(toastsOf(tab), 'Said meanwhile.');
        await sees(sectionLink(tab, 'Clarifications'), '1 unread');
        await sees(sectionLink(tab, 'Submissions'), '1 unread');
        await hasTitle(tab, /^\(2\) /);
      }),
    );
    await checkAccessible(second);
    await openSection(second, 'Clarifications');
    await hasTitle(page, /^\(1\) /);
    await openSection(second, 'Submissions');
    await hasTitle(page, /^Problems/);

    // What arrives on an open page is unread until someone is at that page.
    await openSection(second, 'Clarifications');
    await admin.say({ text: 'Said later.' });
    await sees(second, 'Said later.');
    await sees(sectionLink(page, 'Clarifications'), '1 unread');
    await second.keyboard.press('Shift');
    await hasTitle(page, /^Problems/);
  });

  await suite.test('is told when its solve is ignored, and reads what others asked', async () => {
    const [page, asker] = [await event.signInAs('dov'), await event.signInAs('eli')];
    const solve = await admin.submitFor('dov', RIGHT);
    await sees(rowOf(page, 'Hello'), 'Accepted');
    await admin.rule(solve, { action: 'ignore', reason: 'Copied' });
    await sees(toastsOf(page), 'The jury has decided that this submission does not count');
    await sees(rowOf(page, 'Hello'), '1 not counted');
    assert.doesNotMatch(await rowOf(page, 'Hello').innerText(), /Not tried|Accepted/);

    const question = { text: 'Can a name be empty?', problem: 'hello' };
    const { number } = await callApi(asker, 'POST', '/contests/main/clarifications', question);
    await admin.say({ text: 'Never.', reply_to: number, question: question.text });
    for (const address of ['problems', 'problems/hello', 'clarifications']) {
      await goTo(page, address);
      await sees(page.getByRole('main'), 'A team asked: Can a name be empty?');
    }
  });

  await suite.test('on a phone has no page that is wider than the screen', async () => {
    const page = await event.signInAs('eli', PHONE);
    await goTo(page, 'problems/wide');
    await page.locator('.katex').first().waitFor();
    const long = {
      name: `${'x'.repeat(150)}.py`,
      mimeType: 'text/plain',
      buffer: Buffer.from('1'),
    };
    await page.getByLabel('Choose files').setInputFiles(long);
    await sees(page, long.name);
    await checkAccessible(page);
    await press(page, 'Submit');
    const outcome = page.getByRole('status').filter({ hasText: 'Submitted to problem' });
    await isOnScreen(outcome.getByText('Wrong answer'));
    await outcome.getByRole('link').click();
    await sees(page, long.name);
    await checkAccessible(page);
  });

  await suite.test('keeps its own row in sight on a long board', async () => {
    await admin.rule((await admin.submissionsOf('dov'))[0], { action: 'count' });
    const [first, last] = [await event.signInAs('dov'), await event.signInAs('zoe', PHONE)];
    for (const page of [first, last]) await openSection(page, 'Scoreboard');
    await isOnScreen(last.getByRole('row', { name: 'zoe' }));
    await sees(first, 'mob0');
    await first.evaluate(() => scrollTo(0, document.body.scrollHeight));
    await isOnScreen(first.getByRole('row', { name: 'zoe' }));
    await isOnScreen(first.getByRole('row', { name: 'dov' }));
  });

  await suite.test('is led on to the main round, and hears from both contests', async () => {
    const page = await event.signInAs('cal');
    const round = adminOf(event, 'round');
    const settings = { name: 'Main round', duration: HOUR, freeze: 0, teams_from: 'main' };
    await admin.call('POST', '/contests', { id: 'round', ...settings });
    await round.clock('plan', { start: (await admin.call('GET', '/session')).now + HOUR });
    await admin.clock('end');
    await sees(page, 'Main round is next');
    await sees(page.getByRole('main').getByRole('timer'), 'Starts in');
    await checkAccessible(page);

    // A solve that arrives after the end is no solve.
    await goTo(page, 'problems/hello');
    await editorOf(page).fill(GREETING);
    await press(page, 'Submit');
    await sees(historyOf(page), 'Accepted');
    await goTo(page, 'problems');
    await sees(rowOf(page, 'Hello'), '1 not counted');
    await goTo(page, 'problems/hello');
    await sees(page, 'Sample input 1');
    assert.equal(await page.getByRole('link', { name: 'Solved' }).count(), 0);

    await admin.clock('resize', { duration: 5 * HOUR, freeze: 0 });
    await page.getByRole('link', { name: 'Solved' }).waitFor();
    await round.clock('start');
    await sees(page, 'Main round is under way');
    await page.getByRole('link', { name: 'Go to it' }).click();
    await sees(page, 'The jury has not added problems yet');

    await openSection(page, 'Help');
    await admin.say({ text: 'The warm-up closes soon.' });
    await sees(toastsOf(page), 'Spring Cup · ');
    await sees(page.getByRole('banner'), /\d unread/);
    await hasTitle(page, /^\(\d\) Help/);
    const toast = toastsOf(page).locator('.toast', { hasText: 'The warm-up closes soon.' });
    await toast.getByRole('link').click();
    await sees(page.getByRole('main'), 'The warm-up closes soon.');
  });
});

test("a team's IOI score is the one that the rules count", async (test) => {
  const event = await hostEvent(test, {
    flags: ['--rules', 'ioi'],
    problems: ['backpack'],
    teams: ['ada'],
  });
  const admin = adminOf(event);
  await admin.set({ feedback: 'groups' });
  const page = await event.signInAs('ada');
  const first = await admin.submitFor('ada', 'backpack/run_time_error/by_weight.py');
  await admin.submitFor('ada', 'backpack/run_time_error/by_weight.py');
  // The judge's points stand in for a solution that passes only the first subtask.
  const subtasks = first.jury.judgement.subtasks.map((it, index) => ({
    ...it,
    score: index === 0 ? 20 : 0,
  }));
  await admin.rule(first, { action: 'override', verdict: 'PA', subtasks, reason: 'Seen' });
  await sees(rowOf(page, 'School Trip'), '50/100');
  await goTo(page, 'problems/backpack');
  const score = page.getByRole('region', { name: 'Your score' });
  await sees(score, '50/100');
  const lines = await score.getByRole('listitem').allInnerTexts();
  assert.deepEqual(
    lines.map((it) => it.split('\n').at(-1).replaceAll(' ', '')),
    ['20/20', '30/30', '0/50'],
  );
  await checkAccessible(page);

  const { rules } = (await admin.call('GET', '/contests/main')).settings;
  await admin.set({ rules: { ...rules, counts: 'last_submission' } });
  await sees(score.locator('header'), '30/100');
  await editorOf(page).fill('#include <stdio.h>\nint main(void) { oops }');
  await press(page, 'Submit');
  await sees(historyOf(page), 'Compile error');
  await goTo(page, 'problems');
  await page.reload();
  await sees(rowOf(page, 'School Trip'), '30/100');
});
