// From a jury trial to the ceremony, with results that change while the hall screens are open.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import {
  button,
  callApi,
  confirm,
  download,
  hostEvent,
  press,
  sees,
  showsStandings,
} from '../support/event.js';
import { DESK, goTo, juryApi, RIGHT } from '../support/judging.js';
import { eventually, podium, sample } from '../support/podium.js';

test('the hall screens follow the results', async (test) => {
  const flags = ['--duration', '1:00:00', '--freeze', '1:00:00'];
  const prepare = (folder) => podium(['import', folder, sample('hello')]);
  const event = await hostEvent(test, { flags, teams: ['ada', 'bo'], prepare });
  const admin = await event.signInAs('admin', DESK);
  const api = juryApi(admin);
  const dialog = admin.getByRole('dialog');

  async function submitFor(team, hint) {
    await goTo(admin, 'submissions');
    await press(admin, 'Submit for a team');
    await sees(dialog, hint);
    await dialog.getByLabel('Team', { exact: true }).selectOption(team);
    await dialog.getByLabel('Problem').selectOption('hello');
    await dialog.getByLabel('Choose files').setInputFiles(RIGHT);
    await confirm(admin, 'Submit');
    await sees(admin.locator('[aria-live]'), 'Accepted');
    return api.submission(admin.url().split('/').at(-1));
  }

  let trial, paused, late;

  await test.test('a jury trial counts only once it is admitted', async () => {
    trial = await submitFor('ada', 'Before the start it is a trial');
    await api.clock({ action: 'start' });
    const solved = async () => (await api.get('/contests/main/board?kind=jury')).rows[0].solved;
    await press(admin, 'Admit');
    await sees(dialog, 'the team can read its source');
    assert.equal(await solved(), 0);
    await confirm(admin, 'Admit');
    assert.equal(await solved(), 1);
    await press(admin, 'Take back the admission');
    await button(admin, 'Admit').waitFor();
    assert.equal(await solved(), 0);
  });

  await test.test('a submission for a team in a pause counts, and a late one waits', async () => {
    await api.clock({ action: 'pause' });
    paused = await submitFor('bo', 'The contest is paused');
    assert.equal(paused.standing, 'official');
    await api.clock({ action: 'resume' });
    await api.clock({ action: 'end' });
    late = await submitFor('ada', 'Once the team’s time is over');
    assert.equal(late.standing, 'late');

    await goTo(admin, 'results');
    await sees(admin, '1 late submission will not count');
    assert.equal(await admin.getByText('Nothing is pending').count(), 0);
    await checkAccessible(admin);
    await press(admin, 'Finalize');
    await sees(dialog, '1 late submission will not count');
    await press(dialog, 'Cancel');
  });

  await test.test('the public exports hold no frozen verdict', async () => {
    assert.match(await download(admin, 'submissions.csv'), /"AC"/);
    await admin.getByLabel('Standings to export').selectOption('As the public sees them now');
    await sees(admin, 'sources.zip has the teams’ code');
    const list = await download(admin, 'submissions.csv');
    assert.ok(list.includes(paused.id) && !list.includes('"AC"'), list);
  });

  await test.test('the resolver never announces results that have changed', async () => {
    const [hall] = await Promise.all([
      admin.context().waitForEvent('page'),
      press(admin, 'Open the resolver'),
    ]);
    const award = hall.getByRole('region', { name: 'Award' });
    const progress = hall.getByRole('progressbar');
    const position = () => progress.getAttribute('aria-valuenow');
    const goOnUntil = (locator) =>
      eventually('a slide', async () => {
        if (await locator.isVisible()) return true;
        await hall.keyboard.press('Space');
      });

    // Before it begins, it follows the results.
    await sees(hall, '1 late submission may still be admitted');
    await api.rule(late, { action: 'ignore' });
    await hall.getByText('late submission').waitFor({ state: 'detached' });

    await goOnUntil(award);
    assert.equal(await award.getByRole('heading').innerText(), 'bo');
    const atAward = await position();
    await press(hall, 'Back');
    await hall.keyboard.press('Space');
    assert.equal(await position(), atAward);

    // Under way, it stops at a change until the presenter takes that up.
    await api.rule(trial, { action: 'admit', is_admitted: true });
    await api.rule(paused, { action: 'override', verdict: 'WA' });
    await sees(hall, 'The results have changed');
    assert.equal(await award.count(), 0);
    await hall.keyboard.press('Space');
    assert.equal(await position(), atAward);
    await checkAccessible(hall);
    await hall.waitForURL(/scene=[1-9]/);
    await hall.reload();
    await sees(hall, 'so the ceremony begins again');
    await goOnUntil(award);
    assert.equal(await award.getByRole('heading').innerText(), 'ada');
    await goOnUntil(hall.getByText('These are the true standings'));

    await api.rule(paused, { action: 'ignore' });
    await sees(hall, 'The results have changed');
    assert.equal(await hall.getByText('These are the true standings').count(), 0);
    await hall.keyboard.press('r');
    await goOnUntil(hall.getByText('These are the true standings'));
    await showsStandings(hall, ['1 ada 1', '2 bo 0']);

    await press(hall, 'Unfreeze the public scoreboard');
    await sees(hall.getByRole('dialog'), 'This cannot be taken back');
    assert.equal((await api.get('/contests/main')).is_frozen, true);
    await confirm(hall, 'Unfreeze');
    assert.equal((await api.get('/contests/main')).is_frozen, false);
    await hall.close();
  });

  await test.test('the projector scrolls to the last team, and starts over', async () => {
    const names = Array.from({ length: 24 }, (_, index) => `Team ${index}`);
    const source = { kind: 'text', text: ['name', ...names].join('\n') };
    await callApi(admin, 'POST', '/contests/main/roster', { source });
    const projector = await event.open();
    await projector.clock.install({ time: 0 });
    await projector.clock.pauseAt('2030-01-01');
    await projector.goto(new URL('?hall#/projector/main', projector.url()).href);
    await sees(projector, 'Team 23');
    const offsets = () =>
      projector
        .locator('.window')
        .evaluate((it) => [it.scrollTop, it.scrollHeight - it.clientHeight].map(Math.round));
    const runUntil = (what, holds) =>
      eventually(what, async () => {
        await projector.clock.runFor(1000);
        return holds(...(await offsets()));
      });

    // The pause at the top lasts 12 seconds, and begins again when someone scrolls by hand.
    await projector.clock.runFor(11_000);
    await projector.locator('.window').dispatchEvent('wheel');
    await projector.clock.runFor(11_000);
    assert.equal((await offsets())[0], 0);
    await runUntil('the middle', (top, bottom) => top > 0 && top < bottom);
    await runUntil('the bottom', (top, bottom) => top >= bottom - 1);
    await projector.clock.runFor(5000);
    await eventually('the top', async () => (await offsets())[0] === 0);
  });
});
