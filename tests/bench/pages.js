// The benchmarks that need a browser or the desktop window. `scripts/bench` runs them on the
// release build.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launch, signIn, visit } from '../support/browser.js';
import { startDesktop } from '../support/desktop.js';
import { eventually, podium, sample, serve, temporaryFolder } from '../support/podium.js';
import { openWindow } from '../support/window.js';
import { makeEvent, quantile, scoped } from './shared.js';

const ROUNDS = 9;
const TEAMS = 1000;
const PROBLEMS = 15;
const ROUTES = join(import.meta.dirname, '../../crates/runner/benches/programs/routes.cpp');

async function contestant(scope) {
  const folder = temporaryFolder(scope);
  const routes = join(folder, 'routes');
  mkdirSync(routes);
  for (let test = 1; test <= 50; test++) {
    writeFileSync(join(routes, `${test}.in`), `2 1\n0 1 ${test}\n`);
    writeFileSync(join(routes, `${test}.out`), `${test}\n`);
  }
  const url = await serve(scope, makeEvent(folder, [routes], ['1,Owls,owls,hoot']), ['--start']);
  const page = await visit(scope, await launch(scope), url);
  await signIn(page, 'owls', 'hoot');
  await page.getByRole('link', { name: /routes/i }).waitFor();
  await page.waitForLoadState('networkidle');
  const bytes = await page.evaluate(() =>
    performance.getEntries().reduce((sum, it) => sum + (it.encodedBodySize ?? 0), 0),
  );
  console.log(`| Sign-in page and problem list, with fonts | ${Math.round(bytes / 1000)} KB | | |`);

  await page.getByRole('link', { name: /routes/i }).click();
  const [ours, plain] = [[], []];
  for (let round = 0; round <= ROUNDS; round++) {
    const source = `${readFileSync(ROUTES)}// ${Math.random()}\n`;
    const editor = page.getByRole('textbox', { name: 'Source code' });
    for (const keys of ['Control+A', 'Backspace']) await editor.press(keys);
    await editor.fill(source);
    ours.push(await page.evaluate(submitAndWait));
    const began = performance.now();
    const flags = ['-std=gnu++20', '-O2', '-static', '-pipe'];
    execFileSync('g++', [...flags, '-o', join(folder, 'plain'), ROUTES]);
    plain.push(performance.now() - began);
  }
  const [us, them] = [ours, plain].map((times) => quantile(times.slice(1), 0.5));
  const figures = `${us.toFixed(0)} ms | ${them.toFixed(0)} ms | ${(us / them).toFixed(3)}`;
  console.log(`| Submit to verdict in the browser, against g++ alone | ${figures} |`);
}

/* `submitAndWait` and `scrollAndTime` run in the page. */
function submitAndWait() {
  const accepted = () => document.body.textContent.match(/Accepted/g)?.length ?? 0;
  const table = () => document.querySelector('tbody tr');
  const [before, began, top] = [accepted(), performance.now(), table()];
  [...document.querySelectorAll('button')].find((it) => it.innerText === 'Submit').click();
  return new Promise((resolve) => {
    new MutationObserver(() => {
      const isJudged = table() !== top && table().textContent.includes('Accepted');
      if (isJudged && accepted() > before) resolve(performance.now() - began);
    }).observe(document.body, { subtree: true, childList: true, characterData: true });
  });
}

function scrollAndTime() {
  const stamps = [];
  const step = (now) => {
    scrollBy(0, 120);
    if (stamps.push(now) <= 300) requestAnimationFrame(step);
    else window.frameTimes = stamps.slice(1).map((stamp, index) => stamp - stamps[index]);
  };
  requestAnimationFrame(step);
}

async function board(scope) {
  const folder = temporaryFolder(scope);
  const packages = Array.from({ length: PROBLEMS }, (_, number) => join(folder, `p${number}`));
  for (const path of packages) execFileSync('cp', ['-r', sample('hello'), path]);
  const roster = Array.from({ length: TEAMS }, (_, id) => `${id},Team ${id},team${id},secret`);
  const event = makeEvent(folder, packages, roster);
  podium(['accounts', 'add', event, 'judge', '--role', 'judge', '--password-stdin'], 'secret');
  await scoped((hosting) => fillBoard(hosting, event));

  const window = await openWindow(scope, await startDesktop(scope), [event]);
  await window.click('Scoreboard');
  await window.shows(/Team \d+/, 'table');
  await window.run(scrollAndTime);
  const frames = await eventually('the frames', () => window.run(() => globalThis.frameTimes));
  const [median, slow] = [0.5, 0.95].map((share) => quantile(frames, share).toFixed(0));
  console.log(`| A frame of ${TEAMS} scrolling rows | median ${median} ms, p95 ${slow} ms | | |`);
}

async function fillBoard(scope, event) {
  const url = await serve(scope, event, ['--start']);
  const headers = { authorization: `Basic ${btoa('judge:secret')}` };
  const sources = ['accepted/hello.c', 'wrong_answer/no_comma.c'].map((name) =>
    readFileSync(sample(`hello/submissions/${name}`), 'base64'),
  );
  for (let number = 0; number < 5 * TEAMS; number++) {
    const files = [{ name: 'a.c', data: sources[number % 7 < 4 ? 0 : 1] }];
    const problem = `p${(number * number + Math.floor(number / TEAMS) * 3) % PROBLEMS}`;
    const body = JSON.stringify({ team: `${number % TEAMS}`, problem, files });
    const request = { method: 'POST', headers, body };
    await (await fetch(`${url}/api/v1/contests/main/submissions`, request)).text();
  }
  await eventually('the verdicts', async () => {
    const { grader } = await (await fetch(`${url}/grader/status/`, { headers })).json();
    return grader.queue_length.contest === 0;
  });
}

console.log('| In the browser and the window | Podium | Baseline | Ratio |\n|---|---|---|---|');
await scoped(contestant);
await scoped(board);
