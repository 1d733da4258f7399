// The jury's overview: its counts, the clock's dialogs, and the way from one contest to the next.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { button, callApi, confirm, hostEvent, press, sees } from '../support/event.js';
import { eventually } from '../support/podium.js';

const SECOND = 1000;
const MINUTE = 60 * SECOND;

/** A moment as a `datetime-local` input writes it. */
function local(moment) {
  const shifted = new Date(moment - new Date(moment).getTimezoneOffset() * MINUTE);
  return shifted.toISOString().slice(0, 19).replace(/:00$/, '');
}

test('the overview and the clock', async (test) => {
  const event = await hostEvent(test, {
    flags: ['--duration', '2:00:00', '--freeze', '0:10:00'],
    problems: ['hello'],
    teams: ['owls'],
  });
  const admin = await event.signInAs('admin', { viewport: { width: 1280, height: 800 } });
  const dialog = admin.getByRole('dialog');
  const view = () => callApi(admin, 'GET', '/contests/main');
  const moveClock = (action, fields) =>
    callApi(admin, 'POST', '/contests/main/clock', { action, ...fields });
  const publicScore = async () =>
    (await callApi(admin, 'GET', '/contests/main/board')).rows[0].score;
  const showsFact = (name, value) =>
    admin.locator('dl > div', { hasText: name }).getByText(value, { exact: true }).waitFor();

  await test.test(
    'the counts follow a sign-in, and a submission that is cancelled and ruled on',
    async () => {
      await showsFact('Teams signed in', '0 / 1');
      await (await event.signInAs('owls')).context().close();
      await showsFact('Teams signed in', '1 / 1');
      await callApi(admin, 'PUT', '/grader', { is_paused: true });
      const [{ team }] = await callApi(admin, 'GET', '/contests/main/teams');
      const { id } = await callApi(admin, 'POST', '/contests/main/submissions', {
        team: team.id,
        problem: 'hello',
        files: [{ name: 'a.py', data: btoa('print()') }],
      });
      const rule = (ruling) => callApi(admin, 'POST', `/submissions/${id}/rulings`, ruling);
      await showsFact('Waiting to be judged', '1');
      await rule({ action: 'cancel' });
      await showsFact('Waiting for the jury', '1');
      await showsFact('Waiting to be judged', '0');
      await rule({ action: 'override', verdict: 'AC', reason: 'Seen' });
      await admin.getByText('Waiting for the jury').waitFor({ state: 'detached' });
    },
  );

  await test.test(
    'a longer freeze says what it hides, and a shorter one what it shows',
    async () => {
      for (const [freeze, warning, score] of [
        ['2:00:00', 'would hide 1 verdict that it has already shown', 0],
        ['0:10:00', 'would show 1 verdict', 1],
      ]) {
        await press(admin, 'Change length…');
        await dialog.getByLabel('Frozen for the last').fill(freeze);
        await sees(dialog, warning);
        await confirm(admin, 'Change length');
        await showsFact('Frozen for the last', freeze);
        assert.equal(await publicScore(), score);
      }
    },
  );

  await test.test(
    'the second of two admins sees the first one’s change before making theirs',
    async () => {
      const colleague = await event.signInAs('admin');
      for (const [page, duration] of [
        [admin, '2:20:00'],
        [colleague, '2:10:00'],
      ]) {
        await press(page, 'Change length…');
        await page.getByRole('dialog').getByLabel('Duration').fill(duration);
      }
      await confirm(colleague, 'Change length');
      await colleague.context().close();
      await sees(dialog, 'The clock has been changed since you opened this');
      const sides = dialog.getByRole('row', { name: 'Duration' }).getByRole('cell');
      assert.deepEqual(await sides.allInnerTexts(), ['Duration', '2:00:00', '2:10:00']);
      assert.ok(await button(dialog, 'Change length').isDisabled());
      await checkAccessible(admin);
      await press(dialog, 'Go on from the new clock');
      await confirm(admin, 'Change length');
      assert.equal((await view()).schedule.duration, 140 * MINUTE);
    },
  );

  await test.test(
    'an interval is removed from the start up to a pause, and counted again',
    async () => {
      await moveClock('pause');
      await button(admin, 'Resume').waitFor();
      const { schedule, elapsed } = await view();
      await press(admin, 'Remove an interval…');
      await press(dialog, 'From the start');
      await press(dialog, 'Up to the last break');
      await checkAccessible(admin);
      await confirm(admin, 'Remove interval');
      assert.equal((await view()).elapsed, 0);
      await admin.getByRole('button', { name: /^Count it again/ }).click();
      await confirm(admin, 'Count it again');
      const restored = await view();
      assert.deepEqual([restored.schedule, restored.elapsed], [schedule, elapsed]);
    },
  );

  await test.test('an interval whose removal would reveal a verdict holds the freeze', async () => {
    const { start, duration, freeze } = (await view()).schedule;
    await moveClock('set_lengths', { duration, freeze: duration - 1 });
    await showsFact('Frozen for the last', '2:19:59');
    await press(admin, 'Remove an interval…');
    await press(dialog, 'From the start');
    await sees(dialog, 'stays frozen from where it is');
    await confirm(admin, 'Remove interval');
    assert.equal(await publicScore(), 0);
    await press(admin, 'Follow the schedule…');
    await sees(dialog, 'would show 1 verdict');
    await confirm(admin, 'Reveal');
    assert.equal(await publicScore(), 1);
    await moveClock('set_lengths', { duration, freeze });
    await moveClock('restore_interval', { from: start });
    await admin.reload();
  });

  await test.test(
    'an interval that is typed to the second joins the pause that it overlaps',
    async () => {
      const paused = Math.floor((await view()).schedule.breaks[0].from / SECOND) * SECOND;
      await eventually('a second of the pause', async () => (await view()).now > paused + SECOND);
      await press(admin, 'Remove an interval…');
      await dialog.getByLabel('From', { exact: true }).fill(local(paused - SECOND));
      await dialog.getByLabel('To', { exact: true }).fill(local(paused + SECOND));
      await sees(dialog, 'the two become one interval');
      await confirm(admin, 'Remove interval');
      const { start, breaks } = (await view()).schedule;
      assert.deepEqual(breaks, [{ from: Math.max(start, paused - SECOND), to: null }]);
      await press(admin, 'Resume');
      await button(admin, 'Pause').waitFor();
    },
  );

  await test.test(
    'a contest that was ended by mistake gets its length and its freeze back',
    async () => {
      await press(admin, 'End now');
      await confirm(admin, 'End contest');
      await press(admin, 'Run it again…');
      await sees(dialog, 'The contest would be running again');
      await confirm(admin, 'Change length');
      const { phase, schedule, freeze } = await view();
      assert.deepEqual([phase, schedule.duration, freeze], ['running', 140 * MINUTE, 10 * MINUTE]);
    },
  );

  await test.test('running again after a thaw says that the board freezes again', async () => {
    await moveClock('end');
    await moveClock('thaw');
    await admin.reload();
    await press(admin, 'Run it again…');
    await sees(dialog, 'would freeze again for new submissions');
    await confirm(admin, 'Change length');
    const { schedule, freeze } = await view();
    assert.deepEqual([schedule.thawed, freeze], [null, 10 * MINUTE]);
  });

  await test.test(
    'an ended warm-up leads to the main round, whose start warns of what it lacks',
    async () => {
      await callApi(admin, 'POST', '/contests', {
        name: 'Final',
        duration: 60 * MINUTE,
        freeze: 0,
      });
      await moveClock('end');
      await sees(admin, 'Next is Final');
      await press(admin, 'Go to Final');
      await sees(admin, '1 team of the event is not in this contest');
      await press(admin, 'Start contest');
      await sees(dialog, 'This contest has no problems');
      await sees(dialog, 'This contest has no teams');
      await confirm(admin, 'Start now anyway');
      await button(admin, 'End now').waitFor();
    },
  );
});
