// A contestant with their own time, a token, a cap and a choice; and the hall while others wait.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { adminOf, goTo, HOUR } from '../support/contestant.js';
import { button, confirm, hostEvent, PHONE, press, sees, submit } from '../support/event.js';

test('a contestant starts their clock, uses a token, chooses, and runs out of submissions', async (t) => {
  const flags = ['--kind', 'olympiad'];
  const event = await hostEvent(t, { flags, problems: ['hello'], teams: ['ada', 'bo'] });
  const admin = adminOf(event);
  await admin.set({
    own_time: { length: 6 * HOUR },
    feedback: 'hidden',
    tokens: { initial: 1, gain: 0 },
    counted: 'chosen',
    max_submissions_per_problem: 1,
  });
  await admin.say({ text: 'Mind the comma.' });

  const hall = await event.signInAs('admin');
  await goTo(hall, 'projector');
  await sees(hall, 'The scoreboard is shown once the contest has ended for everyone');

  const shift = { shift: 'Room 4', teams: [await admin.teamId('bo')] };
  for (const action of ['set_shift', 'start_shift'])
    await admin.call('POST', '/contests/main/sittings', { action, ...shift });
  await sees(hall, 'Room 4');
  await sees(hall.getByRole('timer'), 'Time left');

  const ada = await event.signInAs('ada', PHONE);
  await sees(ada, /If you start now, you have [45]:/);
  assert.doesNotMatch(await ada.locator('body').innerText(), /comma/);
  await checkAccessible(ada);
  await press(ada, 'Start my time');
  await confirm(ada, 'Start');
  await sees(ada, 'Mind the comma.');

  await submit(ada, /Hello/, 'hello/accepted/hello.py', 'Judged');
  await sees(ada, 'You have no submissions left.');
  assert.ok(await button(ada, 'Submit').isDisabled());
  await ada.getByRole('link', { name: /Submission to A/ }).click();
  await sees(ada, 'You have 1 token.');
  await checkAccessible(ada);
  await press(ada, 'Use a token');
  await confirm(ada, 'Use a token');
  await sees(ada, 'Your program passed every test.');
  await press(ada, 'Choose this submission');
  await sees(ada, 'This submission counts, even if you send others.');

  await admin.clock('end');
  await hall.getByRole('table', { name: 'Scoreboard' }).waitFor();
});
