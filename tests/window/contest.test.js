// A whole contest, with the organizer in the desktop window and two teams in Chromium.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { launch, signIn, visit } from '../support/browser.js';
import { startDesktop } from '../support/desktop.js';
import { eventually, podium, sample } from '../support/podium.js';
import { openWindow } from '../support/window.js';

const EVENT = 'Winter Cup';
/** Makes a submission run long enough for the page to show it as running. */
const SLEEP_FIRST = 'import time; time.sleep(0.5)\n';
const button = (page, name) => page.getByRole('button', { name, exact: true });
const go = (page, name) => page.getByRole('link', { name }).first().click();

/** Folders and a zip, with a statement of each kind. One answer of `hello` is wrong. */
function preparePackages(home) {
  const hello = join(home, 'hello');
  cpSync(sample('hello'), hello, { recursive: true });
  writeFileSync(join(hello, 'data/secret/02-plain.ans'), 'Hello, Gracie!\n');
  execFileSync('python3', ['-m', 'zipfile', '-c', join(home, 'pizza.zip'), sample('pizza')]);
  return [hello, join(home, 'pizza.zip'), sample('corridor'), sample('printers')];
}

async function setUp(desktop, window) {
  await window.fill('Event name', EVENT);
  await window.click('Create event');
  await window.shows(/Get ready/);
  const isOver = async () => (await window.text()).includes('Drop problem packages or a roster');
  await desktop.drop(preparePackages(desktop.home), EVENT, isOver);
  await window.shows(/4 problems ready/);
  await window.settles();

  const roster = join(desktop.home, 'class.csv');
  writeFileSync(roster, 'name,username,password\nOwls,owls,hoot\n<i>Foxes</i>,foxes,yip\n');
  await window.click('Add teams');
  await window.fill('Path of the roster', roster);
  await window.click('Add 2 teams');
  await window.click('Overview');
  await window.click('Change the rules');
  await window.fill('Seconds between submissions to a problem', '0');
  await window.click('Save settings');
  await window.shows(/Saved/);
  await window.click('Overview');
  const [url] = await window.shows(/http:\/\/127\.0\.0\.1:\d+/);
  assert.ok(await window.run(() => document.querySelector('.address svg path') !== null));
  return url;
}

async function readStatements(page) {
  const isLoaded = (picture) => picture.decode().then(() => picture.naturalWidth > 0);
  await go(page, /Corridor/);
  await page.locator('.katex').first().waitFor();
  assert.ok(await page.locator('main img').first().evaluate(isLoaded));
  await go(page, 'Problems');
  await go(page, /Print Run/);
  const pdf = await page.getByRole('link', { name: /PDF/ }).evaluate((link) => link.href);
  assert.match(await (await page.request.get(pdf)).text(), /^%PDF/);
  await go(page, 'Problems');
  await go(page, /Pizza/);
  await page.locator('main em', { hasText: 'diameter' }).waitFor();
  await go(page, 'Problems');
  await go(page, /Hello/);
  await page.getByText('Hello, Ada!').first().waitFor();
  await page.getByText('256 MiB').waitFor();
}

async function submitFile(page, path) {
  await page.locator('input[type=file]').setInputFiles(sample(path));
  await button(page, 'Submit').click();
}

/* Runs in the page, and records every text that the element shows from now on. */
function recordText(element) {
  const texts = [];
  const changes = { subtree: true, childList: true, characterData: true };
  new MutationObserver(() => texts.push(element.textContent)).observe(element, changes);
  return texts;
}

const ranking = (page) => page.locator('tbody th strong').allInnerTexts();

test('an organizer hosts a contest from the window while two teams play', async (t) => {
  const desktop = await startDesktop(t);
  const window = await openWindow(t, desktop);
  const url = await setUp(desktop, window);

  const browser = await launch(t);
  const [owls, foxes] = [await visit(t, browser, url), await visit(t, browser, url)];
  await signIn(owls, 'owls', 'hoot');
  await signIn(foxes, 'foxes', 'yip');
  await owls.getByText('The problems appear here at the start').waitFor();
  const early = await owls.request.get(`${url}/api/v1/contests/main/problems/hello/material`);
  assert.equal(early.status(), 403);
  await window.shows(/of which 2 signed in/);

  await window.click('Start contest');
  await window.click('Start now');
  await owls.getByText(/^4:5\d:\d\d$/).waitFor();
  await readStatements(owls);

  // With judging paused, both sides see the submission wait.
  await window.click('Judging');
  await window.click('Pause judging');
  await window.shows(/Judging is paused/);
  const source = readFileSync(sample('hello/submissions/accepted/hello.py'), 'utf8');
  await owls.getByRole('textbox', { name: 'Source code' }).fill(SLEEP_FIRST + source);
  await owls.getByRole('option', { name: /Python.*detected/ }).waitFor({ state: 'attached' });
  await button(owls, 'Submit').click();
  await owls.getByRole('cell', { name: 'Queued' }).waitFor();
  await window.shows(/Owls/, 'table');
  const stages = await owls.getByRole('table', { name: 'Submissions' }).evaluateHandle(recordText);
  await window.click('Resume judging');
  await owls.getByRole('cell', { name: 'Wrong answer' }).waitFor();
  assert.match((await stages.jsonValue()).join(), /Running.*Wrong answer/s);

  await go(foxes, /Pizza/);
  await foxes
    .getByRole('textbox', { name: 'Source code' })
    .fill('#include <stdio.h>\nint main(){oops;}');
  await button(foxes, 'Submit').click();
  await foxes.getByRole('cell', { name: 'Compile error' }).waitFor();
  await submitFile(foxes, 'pizza/submissions/accepted/pizza.c');
  await foxes.getByRole('cell', { name: 'Accepted' }).waitFor();
  await foxes
    .getByRole('link', { name: /^Submission to B/ })
    .last()
    .click();
  await foxes.getByText(/oops.*undeclared/).waitFor();
  await foxes.getByText('int main(){oops;}', { exact: true }).waitFor();
  await go(owls, 'Scoreboard');
  await eventually('the Foxes to lead', async () => (await ranking(owls))[0] === '<i>Foxes</i>');

  // The judge finds the wrong answer file, and mends it.
  await window.click('Submissions');
  await window.click('Submission 1');
  await window.shows(/Hello/, '.source span[style]');
  await window.shows(/secret\/02-plain\s+WA.*\s+\d+ ms\s+[\d.]+ MiB/s, 'table');
  await window.click('Inspect test secret/02-plain');
  await window.shows(/Hello, Grace!.*Hello, Gracie!/s, 'dialog');
  await window.click('Close');
  await window.click('Problems');
  await window.run(() => document.querySelector('a[href$="/hello"]').click());
  await window.click('Tests');
  await window.click('Edit: Test secret/02-plain');
  await window.fill('Answer', 'Hello, Grace!');
  await window.click('Save');
  await window.shows(/1 verdict came from an earlier version/);
  await window.click('Rejudge now');
  await window.click('Start rejudge');
  await window.shows(/Ready to apply/);
  await window.click('Apply');
  await owls.getByRole('row', { name: /Owls.*First to solve/i }).waitFor();
  await window.click('Scoreboard');
  await window.shows(/Owls\s+1\b/, 'table');

  await window.click('Submissions');
  await window.click('Submission 3');
  await window.click('Rejudge');
  await window.click('Start rejudge');
  await window.shows(/Rejudge 2/);
  const origins = await window.run(() =>
    performance.getEntriesByType('resource').map((it) => it.name.replace(location.origin, '')),
  );
  assert.deepEqual(
    origins.filter((it) => !/^(\/|ipc:)/.test(it)),
    [],
  );

  desktop.run('wmctrl', '-i', '-c', await desktop.window(EVENT));
  await desktop.answer('A contest is running', 'alt+q');
  const folder = join(desktop.env.XDG_DATA_HOME, 'podium/events/winter-cup');
  await eventually('the event to close', () => !existsSync(join(folder, 'podium.db-wal')));
  assert.match(await eventually('its lock', () => podium(['teams', 'list', folder])), /Owls/);

  const reopened = await openWindow(t, desktop);
  await reopened.click(`Open ${EVENT}`);
  await reopened.shows(/Latest submissions.*Owls/s);
});
