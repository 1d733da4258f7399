// How many teams one core serves: node tests/bench/capacity.js EVENT_FEED PACKAGE...
//
// It times the jury's solutions of ICPC packages on a host that has one core. Then it simulates the
// teams of a real contest, as many as asked for, against one queue with those costs.
import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { binary, firstLine, start, temporaryFolder } from '../support/podium.js';
import { makeEvent, quantile, scoped } from './shared.js';

const SOURCE = /\.(c|cc|cpp|java|py)$/;
const TEAM_COUNTS = [50, 100, 200, 300, 400, 600];
const CONTESTS = 20;
/**
 * Each simulated team's times are shifted by up to this much, so that two copies of one real team
 * do not submit in the same instant.
 */
const SHIFT_SECONDS = 600;
const headers = { authorization: `Basic ${btoa('owls:hoot')}` };

/** For each team, the seconds into the contest at which it submitted. */
function readArrivals(feed) {
  const teams = new Map();
  for (const line of readFileSync(feed, 'utf8').split('\n').filter(Boolean)) {
    const { type, data } = JSON.parse(line);
    if (type !== 'submissions' || !data?.contest_time) continue;
    const seconds = data.contest_time.split(':').reduce((sum, part) => sum * 60 + +part, 0);
    teams.set(data.team_id, (teams.get(data.team_id) ?? new Map()).set(data.id, seconds));
  }
  return [...teams.values()].map((submissions) => [...submissions.values()]);
}

async function secondsToVerdict(url, problem, path) {
  // Trailing spaces make the source new to the compile cache.
  const padding = Buffer.from(`\n${' '.repeat(Date.now() % 10_000)}\n`);
  const data = Buffer.concat([readFileSync(path), padding]).toString('base64');
  const body = JSON.stringify({ problem, files: [{ name: basename(path), data }] });
  const began = performance.now();
  const sent = await fetch(`${url}/api/v1/contests/main/submissions`, {
    method: 'POST',
    headers,
    body,
  });
  if (!sent.ok) throw new Error(`${path}: ${await sent.text()}`);
  for (const { id } = await sent.json(); ; await sleep(25)) {
    const details = await fetch(`${url}/api/v1/submissions/${id}`, { headers });
    if ((await details.json()).submission.verdict) return (performance.now() - began) / 1000;
  }
}

async function measureCosts(scope, packages) {
  const event = makeEvent(temporaryFolder(scope), packages, ['1,Owls,owls,hoot']);
  const flags = ['--listen', '127.0.0.1:0', '--start', '--slots', '1'];
  const host = start(scope, 'taskset', ['-c', '0', binary('podium'), 'serve', event, ...flags]);
  const [url] = (await firstLine(host)).match(/http\S+/);
  const costs = [];
  for (const folder of packages) {
    const names = readdirSync(join(folder, 'submissions'), { recursive: true });
    for (const name of names.filter((it) => SOURCE.test(it))) {
      costs.push(await secondsToVerdict(url, basename(folder), join(folder, 'submissions', name)));
    }
  }
  return costs;
}

function waits(arrivals, costs, teams) {
  const draw = (values) => values[Math.floor(Math.random() * values.length)];
  const times = Array.from({ length: teams }, () => {
    const shift = Math.random() * SHIFT_SECONDS;
    return draw(arrivals).map((time) => time + shift);
  });
  let freeAt = 0;
  return times
    .flat()
    .sort((a, b) => a - b)
    .map((time) => (freeAt = Math.max(freeAt, time) + draw(costs)) - time);
}

const [feed, ...packages] = process.argv.slice(2);
const arrivals = readArrivals(feed);
const costs = await scoped((scope) => measureCosts(scope, packages));
const mean = costs.reduce((sum, cost) => sum + cost) / costs.length;
console.log(`${arrivals.length} teams sent ${arrivals.flat().length} submissions.`);
console.log(`${costs.length} solutions took a mean of ${mean.toFixed(2)} s.`);
console.log('| Teams | Median wait | 95th percentile | 99th |\n|---|---|---|---|');
for (const teams of TEAM_COUNTS) {
  const all = Array.from({ length: CONTESTS }, () => waits(arrivals, costs, teams)).flat();
  const figures = [0.5, 0.95, 0.99].map((share) => `${quantile(all, share).toFixed(1)} s`);
  console.log(`| ${teams} | ${figures.join(' | ')} |`);
}
