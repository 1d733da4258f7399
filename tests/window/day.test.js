// An organizer's day with two laptops, and no terminal. `contest.test.js` has the teams' side, and
// the mended test with its rejudge.
import assert from 'node:assert/strict';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { startDesktop } from '../support/desktop.js';
import { HEIGHT, WIDTH } from '../support/display.js';
import { eventually, sample } from '../support/podium.js';
import { openWindow, step } from '../support/window.js';

const EVENT = 'Spring Cup';

/** Saves a download through the dialog, and returns its text. */
async function save({ desktop, window }, button, path) {
  const dismissers = '.toast [aria-label=Dismiss]';
  await window.run((all) => document.querySelectorAll(all).forEach((it) => it.click()), dismissers);
  await window.click(button);
  await desktop.choosePath('Save as', path);
  await window.until('word of the file', async () => (await window.text('.toast')).includes(path));
  return readFileSync(path, 'utf8');
}

/** Returns how to submit as the team whose slip is shown first. */
async function launchToStart({ desktop, window }) {
  await window.fill('Event name', EVENT);
  await window.click('Create event');
  await window.shows(/Get ready/);
  const isOver = async () => (await window.text()).includes('Drop problem packages or a roster');
  await desktop.drop([sample('hello')], EVENT, isOver);
  await window.shows(/1 problem ready/);
  await window.settles();
  const roster = join(desktop.home, 'class.csv');
  writeFileSync(roster, 'name\nOwls\nFoxes\n');
  await desktop.drop([roster], EVENT, isOver);
  await window.click('Add 2 teams');
  const slip = /(http:\S+)\s+Username\s+(\S+)\s+Password\s+(\S+)/;
  const [, url, username, password] = await window.shows(slip, '.slips');
  // A cancelled dialog has saved nothing.
  await window.click('Download as CSV');
  await desktop.answer('Save as', 'Escape');
  await desktop.press(EVENT, 'ctrl+w');
  await desktop.answer('Passwords would be lost', 'Return');
  const logins = join(desktop.home, 'logins.csv');
  assert.ok((await save({ desktop, window }, 'Download as CSV', logins)).includes(password));
  assert.doesNotMatch(await window.run(() => JSON.stringify(sessionStorage)), /isUnsaved\\":true/);
  await window.click('Back to the overview');
  await window.click('Start contest');
  await window.click('Start now');
  // The launch and the dialog's Save are a click each, and the cancelled download is none.
  assert.ok(window.clicks() + 2 - 1 <= 8, `${window.clicks()} clicks`);

  const headers = {
    authorization: `Basic ${btoa(`${username}:${password}`)}`,
    'content-type': 'application/json',
  };
  const data = readFileSync(sample('hello/submissions/accepted/hello.py'), 'base64');
  const body = JSON.stringify({ problem: 'hello', files: [{ name: 'a.py', data }] });
  return () => fetch(`${url}/api/v1/contests/main/submissions`, { method: 'POST', headers, body });
}

async function joinFromFile({ desktop, window }, role, action, file) {
  await window.click(role);
  await window.click('Read it from a file…');
  await desktop.choosePath('Join code', file);
  await window.until('the code', () =>
    window.run(() => /@/.test(document.querySelector('dialog input').value)),
  );
  await window.click(action);
}

test('an organizer goes from launch to results, with a second laptop and a stick', async (t) => {
  const desktop = await startDesktop(t, { screens: 2 });
  const window = await openWindow(t, desktop, ['--slots', '0']);
  const host = { desktop, window };
  const stick = join(desktop.home, 'stick');
  const codeFile = join(stick, 'code.txt');
  mkdirSync(stick);
  const submit = await launchToStart(host);
  const second = { desktop: await startDesktop(t) };
  second.window = await openWindow(t, second.desktop, ['--slots', '1']);

  await step(t, 'the second laptop judges, by a code from the stick', async () => {
    await window.click('More machines');
    await window.click('Add judging machines');
    assert.match(await save(host, 'Save the code as a file', codeFile), /@127\.0\.0\.1:\d+\n$/);
    await second.window.click('Judge for another machine');
    await second.window.fill('Join code', 'abc@127.0.0.1:1');
    await second.window.click('Start judging');
    await second.window.shows(/40 letters and digits.*this one has 3/, 'dialog');
    await second.window.click('Cancel');
    await joinFromFile(second, 'Judge for another machine', 'Start judging', codeFile);
    await second.window.shows(/Connected to 127\.0\.0\.1:\d+.*Slots\s+1.*Python/s);
    await eventually('a submission', async () => (await submit()).ok);
    await window.click('Submissions');
    await window.shows(/AC|Accepted/, 'table');
    await second.desktop.press('Podium', 'ctrl+q');
    await second.desktop.answer('This computer judges for another', 'Return');
  });

  await step(t, 'the projector fills the other screen, and F11 gives it back', async () => {
    await window.click('Scoreboard');
    await window.click('Open the projector');
    const fills = async () => (await desktop.area('Podium projector')).height === HEIGHT;
    await eventually('the full screen', fills);
    const screenOf = async (title) => Math.floor((await desktop.area(title)).x / WIDTH);
    assert.notEqual(await screenOf('Podium projector'), await screenOf(EVENT));
    await desktop.press('Podium projector', 'F11');
    await eventually('a smaller window', async () => !(await fills()));
  });

  await step(t, 'an export goes where the organizer says, or says why not', async () => {
    await window.click('Results');
    const standings = join(stick, 'standings.csv');
    assert.match(await save(host, 'Download: standings.csv', standings), /Owls/);
    await window.click('Show in folder');
    assert.equal(await desktop.shownFolder(), stick);
    await window.click('Download: submissions.csv');
    await desktop.answer('Save as', 'Escape');
    // The dialog opens in the last folder, with the file's own name.
    await window.click('Download: sources.zip');
    await desktop.answer('Save as', 'Return');
    await eventually('the sources', () =>
      readdirSync(stick).some((it) => /sources.*\.zip$/.test(it)),
    );
    assert.equal(readdirSync(stick).length, 3);
    await window.click('Download: standings.html');
    await desktop.choosePath('Save as', '/proc/standings.html');
    await desktop.answer('That did not work', 'Return');
  });

  await step(t, 'the second laptop stands by, and takes over when the host closes', async () => {
    await window.click('Event settings');
    await window.click('Browse…');
    await desktop.choosePath('Backup folder', stick);
    await window.until('the folder', () =>
      window.run(
        (path) => [...document.querySelectorAll('input')].some((it) => it.value === path),
        stick,
      ),
    );
    await window.click('Back up now');
    await window.shows(/stick\/podium-backup-/);
    await second.window.click('Stop');
    await second.window.click('Stop');
    await joinFromFile(second, 'Stand by for another machine', 'Stand by', codeFile);
    const [, check] = await second.window.shows(/check code is (.+)\./);
    await window.click('More machines');
    await window.click(`Approve: ${hostname()}`);
    await window.shows(new RegExp(check), 'dialog');
    await window.click('Approve');
    await second.window.shows(/In step with the host.*Connected to/s);
    await window.click('Close event');
    await desktop.answer('A contest is running', 'alt+c');
    await window.shows(/Recent events/);
    assert.equal(desktop.find('Podium projector'), undefined);
    await second.window.shows(/The copy is not being updated/);
    await second.window.click('Take over');
    await second.window.click('Take over');
    await second.window.shows(/Latest submissions.*(Owls|Foxes)/s);
  });

  await step(t, 'the stick opens as the backup in it, and the copies are told apart', async () => {
    await window.click('Browse…');
    await desktop.choosePath('Event folder', stick);
    await window.click('Open event');
    await window.shows(/Restore this backup\?.*Spring Cup.*1 submission/s, 'dialog');
    await window.click('Restore');
    await window.shows(/Latest submissions.*(Owls|Foxes)/s);
    await desktop.press(EVENT, 'ctrl+w');
    await desktop.answer('A contest is running', 'alt+c');
    await window.shows(/Spring Cup\s+Restored from the backup of .*Spring Cup\s+1 submission/s);
    assert.ok(existsSync(join(desktop.env.XDG_DATA_HOME, 'podium/events/restored-spring-cup')));
  });
});
