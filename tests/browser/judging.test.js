// Two jurors at once: rulings, rejudges, the queue and the similarity report.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { button, confirm, hostEvent, press, sees } from '../support/event.js';
import { goTo, juryApi, RIGHT, twoJurors, WRONG } from '../support/judging.js';

const program = (name) =>
  join(import.meta.dirname, '../../crates/cli/tests/product/programs', name);

test('two jurors work on one contest', async (test) => {
  const event = await hostEvent(test, { problems: ['hello'], teams: ['ada', 'bo', 'cy'] });
  const { admin, jo } = await twoJurors(event);
  const api = juryApi(admin);
  const dialog = jo.getByRole('dialog');
  const verdictOf = async ({ id }) => (await api.submission(id)).verdict;
  const ruled = await api.judged('ada', WRONG);
  const [first, second] = [await api.judged('bo', RIGHT), await api.judged('cy', RIGHT)];

  let isJoCutOff = false;
  await jo.routeWebSocket(/live/, (socket) =>
    socket.connectToServer().onMessage((message) => isJoCutOff || socket.send(message)),
  );
  await jo.reload();

  await test.test('a typed ruling outlives a reload, and is not offered for another', async () => {
    await goTo(jo, `submissions/${ruled.id}`);
    await press(jo, 'Set the verdict…');
    await dialog.getByLabel('Verdict').selectOption('TLE');
    await dialog.getByLabel('Reason').fill('It spins');
    await jo.reload();
    await press(jo, 'Ignore…');
    assert.equal(await dialog.getByLabel('Reason').inputValue(), '');
    await press(dialog, 'Cancel');
    await press(jo, 'Set the verdict…');
    assert.equal(await dialog.getByLabel('Reason').inputValue(), 'It spins');
  });

  await test.test(
    'the second judge to rule sees both sides, even with no live updates',
    async () => {
      isJoCutOff = true;
      await api.rule(ruled, { action: 'override', verdict: 'AC', reason: 'Unclear statement' });
      await press(dialog, 'Set verdict');
      const sides = dialog.getByRole('group', { name: 'Submission 1' });
      await sees(sides, /Accepted.*admin: Unclear statement/);
      isJoCutOff = false;
      await sees(sides, /Time limit.*It spins/);
      assert.equal(await verdictOf(ruled), 'AC');
      assert.ok(await button(dialog, 'Set verdict').isDisabled());
      await press(dialog, 'Keep mine');
      await confirm(jo, 'Set verdict');
      assert.equal(await verdictOf(ruled), 'TLE');

      await press(jo, 'Ignore…');
      await api.rule(ruled, { action: 'override', verdict: 'RTE' });
      await press(dialog, 'Take theirs');
      await dialog.waitFor({ state: 'detached' });
    },
  );

  await test.test('a rejudge with the defaults leaves a ruling alone', async () => {
    await press(jo, 'Rejudge');
    await sees(dialog, '1 submission left out: set by hand');
    assert.ok(await button(dialog, 'Start rejudge').isDisabled());
    const replaces = dialog.getByLabel('Replace the verdict that was set by hand');
    await replaces.check();
    await api.rule(ruled, { action: 'override', verdict: 'WA', reason: 'On second thought' });
    await sees(dialog, 'On second thought');
    assert.equal(await replaces.isChecked(), false);
    await press(dialog, 'Cancel');
  });

  await test.test('a rejudge goes out of date, and its preview follows a ruling', async () => {
    await goTo(jo, `rejudges/${await api.rejudge(first, second)}`);
    await sees(jo, 'Ready to apply');
    await api.mendSample('Hi');
    await sees(jo, 'Out of date');
    await press(jo, 'Apply');
    await sees(dialog, 'The problem has changed since 2 results');
    await press(dialog, 'Cancel');
    await checkAccessible(jo);
    await press(jo, 'Start it again');
    await sees(jo, 'Ready to apply');
    const changes = jo.getByRole('table', { name: 'Changed verdicts' }).getByRole('link');
    assert.deepEqual(await changes.allInnerTexts(), ['#2', '#3']);
    await api.rule(second, { action: 'override', verdict: 'AC' });
    await sees(jo, '1 submission will keep a ruling');
    assert.deepEqual(await changes.allInnerTexts(), ['#2']);
    await press(jo, 'Apply');
    await sees(jo, 'Applied');
    assert.deepEqual([await verdictOf(first), await verdictOf(second)], ['WA', 'AC']);
  });

  await test.test('a superseded rejudge says so, and is undone after the later one', async () => {
    await api.mendSample('Hello, World!');
    await api.decide(await api.rejudge(first), 'apply');
    await sees(jo, 'first undo rejudge 3');
    await sees(jo.getByRole('row', { name: /#2|Submission 2/ }), 'Replaced since');
    await sees(jo, 'This rejudge no longer affects any rank');
    assert.ok(await button(jo, 'Undo').isDisabled());
    await jo.getByRole('link', { name: 'Rejudge 3' }).click();
    for (const [number, verdict] of [
      [3, 'WA'],
      [2, 'AC'],
    ]) {
      await goTo(jo, `rejudges/${number}`);
      await jo.getByRole('heading', { name: `Rejudge ${number}` }).waitFor();
      await press(jo, 'Undo');
      await confirm(jo, 'Undo');
      await sees(jo, 'None of these changes is in effect');
      assert.equal(await verdictOf(first), verdict);
    }
  });

  await test.test('a ruling shows the tests that stand, which lead to their editor', async () => {
    await api.mendSample('Hi');
    await api.decide(await api.rejudge(first), 'discard');
    await api.mendSample('Hello, World!');
    await api.rule(first, { action: 'override', verdict: 'PE' });
    await goTo(jo, `submissions/${first.id}`);
    const row = jo.getByRole('row', { name: /sample\/1/ });
    await sees(row, 'AC');
    await row.getByRole('button').click();
    await dialog.getByRole('link', { name: 'Edit this test' }).click();
    await dialog.getByRole('textbox', { name: 'Answer' }).waitFor();
    await sees(dialog.getByRole('heading'), 'sample/1');
    await press(dialog, 'Cancel');
  });

  await test.test('a rejudge from a filter takes what the list shows', async () => {
    const ignored = await api.judged('ada', RIGHT);
    await goTo(jo, 'submissions?standing=ignored');
    await sees(jo, 'No submission matches');
    for (const it of [ignored, second]) await api.rule(it, { action: 'ignore' });
    await sees(jo, '2 submissions');
    await api.pauseJudging(true);
    await press(jo, 'Rejudge');
    await sees(dialog, '1 submission will be judged again');
    await sees(dialog, '1 submission will wait until judging is resumed');
    const skipped = dialog.getByRole('link', { name: 'Submission 3' });
    assert.ok((await skipped.getAttribute('href')).endsWith(second.id));
    await confirm(jo, 'Start rejudge');

    // It cannot run, and then another judge cancels its only job.
    await jo.getByText('Paused', { exact: true }).waitFor();
    await api.rule(ignored, { action: 'cancel' });
    await sees(jo, 'Cancelled: nothing was run');
    assert.ok(await button(jo, 'Apply').isDisabled());
    await goTo(jo, 'rejudges');
    await sees(jo.getByRole('row', { name: /Rejudge 5/ }), 'Cancelled: nothing was run');
  });

  const template = program('school_template.c');
  const waiting = [
    await api.send('ada', template, program('digits.c')),
    await api.send('bo', template, program('halving.c')),
    await api.send('cy', program('digits_disguised.c')),
  ];

  await test.test('two clicks on a queue row cancel one job, which needs a decision', async () => {
    await goTo(jo, 'judging');
    const cancel = button(jo, 'Cancel judging: Submission 5');
    await cancel.scrollIntoViewIfNeeded();
    await cancel.dblclick({ delay: 150 });
    await sees(jo, '1 submission will have no verdict until a judge decides');
    const stages = await Promise.all(
      waiting.map(async (it) => (await api.submission(it.id)).stage),
    );
    assert.deepEqual(stages, ['cancelled', 'queued', 'queued']);
    await checkAccessible(jo);
  });

  await test.test('a pair is dismissed, and a shared template is excluded', async () => {
    const pair = (page, list, numbers) =>
      page
        .getByRole('table', { name: list })
        .getByRole('link', { name: `Compare submissions ${numbers}` });
    for (const page of [admin, jo]) await goTo(page, 'similarity');
    await press(jo, 'Dismiss…: submissions 5 and 6');
    await dialog.getByLabel('Reason').fill('One school');
    await confirm(jo, 'Dismiss pair');
    await sees(admin.getByRole('table', { name: 'Dismissed pairs' }), 'jo: One school');
    await checkAccessible(admin);
    await press(admin, 'List it again: submissions 5 and 6');

    await pair(jo, 'Similarity', '5 and 6').click();
    await press(jo, 'The shared code is a template…');
    assert.match(await dialog.getByLabel('Code').inputValue(), /long gcd/);
    await dialog.getByLabel('Name').fill('Hill School');
    await checkAccessible(jo);
    await confirm(jo, 'Exclude template');
    await sees(admin, 'Hill School');
    await pair(admin, 'Similarity', '5 and 7').waitFor();
    assert.equal(await pair(admin, 'Similarity', '5 and 6').count(), 0);
    await press(admin, 'Remove: Hill School');
    await confirm(admin, 'Remove');
    await pair(admin, 'Similarity', '5 and 6').waitFor();
    await api.send('cy', RIGHT);
    await sees(admin, 'Submissions have arrived or changed since this comparison');
  });

  await test.test('a link to a submission turns the console to its contest', async () => {
    await api.post('/contests', { name: 'Autumn Cup', duration: 3_600_000, freeze: 0 });
    const chosen = admin.getByRole('combobox', { name: 'Contest' });
    await chosen.selectOption('Autumn Cup');
    await goTo(admin, `submissions/${first.id}`);
    await sees(admin, 'A · Hello, Contest!');
    assert.equal(await chosen.inputValue(), 'main');
  });
});
