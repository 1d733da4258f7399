// How many teams one core serves: node tests/bench/capacity.js EVENT_FEED PACKAGE...
//
// It times the jury's solutions of ICPC packages on a host that has one core. Then it simulates the
// teams of a real contest, as many as asked for, against one queue with those costs.
//
// BASELINE may name another build of `podium`, which then judges each problem's solutions in turn.
import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { binary, firstLine, start, temporaryFolder } from '../support/podium.js';
import { makeEvent, quantile, scoped } from './shared.js';

const SOURCE = /\.(c|cc|cpp|java|py)$/;
const KINDS = { 'C and C++': /\.(c|cc|cpp)$/, Java: /\.java$/, Python: /\.py$/, 'in all': SOURCE };
/** A host prepares its compilers before a contest starts. */
const WARM_UP_MS = 40_000;
/** Lets one host finish its idle work before the other is timed. */
const PAUSE_MS = 4000;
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

async function timeVerdict(url, problem, path) {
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
    const { verdict } = (await details.json()).submission;
    if (verdict) return { verdict, seconds: (performance.now() - began) / 1000 };
  }
}

/** Each host has a compile cache of its own, which starts empty. */
async function hostOnOneCore(scope, program, packages) {
  const folder = temporaryFolder(scope);
  const event = makeEvent(folder, packages, ['1,Owls,owls,hoot'], program);
  const flags = ['--listen', '127.0.0.1:0', '--start', '--slots', '1'];
  const env = { ...process.env, XDG_CACHE_HOME: join(folder, 'cache'), XDG_DATA_HOME: folder };
  const host = start(scope, 'taskset', ['-c', '0', program, 'serve', event, ...flags], { env });
  return (await firstLine(host)).match(/http\S+/)[0];
}

/** For each program, the seconds that each solution took. */
async function measureCosts(scope, programs, packages) {
  const hosts = [];
  for (const program of programs) hosts.push(await hostOnOneCore(scope, program, packages));
  await sleep(WARM_UP_MS);
  const costs = hosts.map(() => []);
  for (const folder of packages) {
    const names = readdirSync(join(folder, 'submissions'), { recursive: true });
    for (const [index, url] of hosts.entries()) {
      for (const name of names.filter((it) => SOURCE.test(it))) {
        const path = join(folder, 'submissions', name);
        costs[index].push({ path, ...(await timeVerdict(url, basename(folder), path)) });
      }
      await sleep(PAUSE_MS);
    }
  }
  return costs;
}

const meanSeconds = (costs) => costs.reduce((sum, it) => sum + it.seconds, 0) / costs.length;

function printMeans(costs, baseline) {
  console.log('| Solutions | Mean time to verdict | Baseline | Ratio |\n|---|---|---|---|');
  for (const [name, pattern] of Object.entries(KINDS)) {
    const [ours, theirs] = [costs, baseline].map((it) =>
      it.filter(({ path }) => pattern.test(path)),
    );
    const [a, b] = [ours, theirs].map(meanSeconds);
    console.log(
      `| ${ours.length} ${name} | ${a.toFixed(2)} s | ${b.toFixed(2)} s | ${(a / b).toFixed(2)} |`,
    );
  }
  for (const [index, { path, verdict }] of baseline.entries()) {
    if (verdict !== costs[index].verdict)
      console.log(`${path}: ${costs[index].verdict}, and ${verdict} in the baseline`);
  }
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
    .map((time) => (freeAt = Math.max(freeAt, time) + draw(costs).seconds) - time);
}

const [feed, ...packages] = process.argv.slice(2);
const arrivals = readArrivals(feed);
const programs = [binary('podium'), process.env.BASELINE].filter(Boolean);
const [costs, baseline] = await scoped((scope) => measureCosts(scope, programs, packages));
console.log(`${arrivals.length} teams sent ${arrivals.flat().length} submissions.`);
console.log(`${costs.length} solutions took a mean of ${meanSeconds(costs).toFixed(2)} s.`);
if (baseline) printMeans(costs, baseline);
console.log('| Teams | Median wait | 95th percentile | 99th |\n|---|---|---|---|');
for (const teams of TEAM_COUNTS) {
  const all = Array.from({ length: CONTESTS }, () => waits(arrivals, costs, teams)).flat();
  const figures = [0.5, 0.95, 0.99].map((share) => `${quantile(all, share).toFixed(1)} s`);
  console.log(`| ${teams} | ${figures.join(' | ')} |`);
}
