// A class exam in shifts, with the teacher in the desktop window and the pupils in Chromium.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { test } from 'node:test';
import { launch, signIn, visit } from '../support/browser.js';
import { startDesktop } from '../support/desktop.js';
import { confirm, press, sees } from '../support/event.js';
import { sample } from '../support/podium.js';
import { openWindow } from '../support/window.js';

/** The status that Ada gets on a second machine, which is another loopback address. */
const statusElsewhere = (url) =>
  new Promise((resolve, reject) => {
    const options = { auth: 'ada:one', localAddress: '127.0.0.2' };
    request(`${url}/api/contests/main`, options, (it) => resolve(it.resume().statusCode))
      .on('error', reject)
      .end();
  });

test('a teacher runs an exam in shifts, takes a start back, and moves a pupil', async (t) => {
  const desktop = await startDesktop(t);
  const window = await openWindow(t, desktop);
  await window.fill('Event name', 'Class test');
  await window.choose('Kind of contest', 'exam');
  await window.click('Create event');
  await window.shows(/Get ready/);
  assert.doesNotMatch(await window.text('nav'), /Balloons|Printing|More machines/);
  const isOver = async () => (await window.text()).includes('Drop problem packages or a roster');
  await desktop.drop([sample('hello')], 'Class test', isOver);
  await window.shows(/1 problem ready/);
  await window.settles();
  const [url] = await window.shows(/http:\/\/127\.0\.0\.1:\d+/);

  await window.click('Contest settings');
  await window.click('Each team has its own time');
  await window.fill('Time for each team', '0:40');
  assert.doesNotMatch(await window.text(), /Teams have tokens/);
  await window.click('Show everything');
  await window.click('Teams have tokens');
  await window.click('Show less');
  await window.fill('Tokens at the start', '3');
  await window.click('Save settings');
  await window.shows(/Saved/);

  const roster = join(desktop.home, 'class.csv');
  writeFileSync(roster, 'name,username,password,shift\nAda,ada,one,\nBo,bo,two,Noon\n');
  await window.click('Overview');
  await window.click('Add teams');
  await window.fill('Path of the roster', roster);
  await window.shows(/Noon/, 'dialog');
  await window.click('Add 2 teams');
  await window.click('Overview');
  await window.click('Start contest');
  await window.click('Start now');

  const browser = await launch(t);
  const [ada, bo] = [await visit(t, browser, url), await visit(t, browser, url)];
  await signIn(bo, 'bo', 'two');
  await sees(bo, 'You are in shift Noon');
  await signIn(ada, 'ada', 'one');
  await press(ada, 'Start my time');
  await confirm(ada, 'Start');
  await ada.getByRole('link', { name: /Hello/ }).waitFor();

  await window.click('Sittings');
  await window.click('Take back: Ada');
  await window.click('Take back');
  await sees(ada, 'Start when you are ready');
  await window.click('Start now: shift Noon');
  await window.click('Start now');
  await bo.getByRole('link', { name: /Hello/ }).click();
  await sees(bo, 'You have 3 tokens');
  await window.click('Start now: Ada');
  await window.click('Start now');
  await ada.getByRole('link', { name: /Hello/ }).waitFor();

  assert.equal(await statusElsewhere(url), 403);
  await window.shows(/Ada was refused at a second machine, 127\.0\.0\.2/);
  await window.click('Release: Ada');
  await window.click('Release');
  await ada.getByLabel('Username').waitFor();
  assert.equal(await statusElsewhere(url), 200);
  await signIn(ada, 'ada', 'one');
  await sees(ada, 'This account belongs to another computer');
  await window.click('Audit log');
  await window.shows(/Released a team from its machine[^]*Took back a team’s start/);
});
