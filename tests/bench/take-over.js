// Times a standby's take-over, and what a standby adds to a submission. All machines are processes
// on loopback. The host and its broker are frozen, so that they fall silent as with a pulled cable.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { adminOf } from '../support/contestant.js';
import { PASSWORD } from '../support/event.js';
import {
  binary,
  defer,
  eventually,
  firstLine,
  podium,
  sample,
  start,
  temporaryFolder,
} from '../support/podium.js';
import { makeEvent, quantile, scoped } from './shared.js';

const ROUNDS = 3;
const SUBMISSIONS = 30;
const SOLUTION = 'hello/accepted/hello.py';

function childrenOf(pid) {
  const threads = readdirSync(`/proc/${pid}/task`);
  const lists = threads.map((it) => readFileSync(`/proc/${pid}/task/${it}/children`, 'utf8'));
  return lists.join(' ').split(' ').filter(Boolean).map(Number);
}

async function millisOf(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

/** The median time until a submission is acknowledged, with judging paused. */
async function acknowledgement(admin) {
  const times = [];
  for (let count = 0; count < SUBMISSIONS; count++) {
    const files = [{ name: 'a.py', data: btoa(`print(${Math.random()})`) }];
    const body = { team: '1', problem: 'hello', files };
    times.push(await millisOf(() => admin.call('POST', '/contests/main/submissions', body)));
  }
  return quantile(times, 0.5);
}

/** With `slots` 0, the new host judges nothing itself, so the runner must have followed. */
async function round(scope, slots) {
  const folder = temporaryFolder(scope);
  const env = { ...process.env, XDG_DATA_HOME: join(folder, 'data') };
  const run = (...args) => start(scope, binary('podium'), args, { env });
  const addressOf = async (child) => ({ local: (await firstLine(child)).match(/http\S+/)[0] });
  const event = makeEvent(folder, [sample('hello')], ['1,Owls,owls,hoot']);
  podium(['accounts', 'add', event, 'admin', '--role', 'admin', '--password-stdin'], PASSWORD);
  const host = run('serve', event, '--listen', '127.0.0.1:0', '--slots', '0', '--start');
  const admin = adminOf(await addressOf(host));
  const [code] = (await admin.call('PUT', '/machines', { is_enabled: true })).join_codes;
  const copy = join(folder, 'copy');
  const runner = (name, ...flags) =>
    run('runner', '--join', code, '--slots', '1', '--name', name, ...flags).stdout.resume();
  runner('other');
  runner('spare', '--standby', copy, '--listen', '127.0.0.1:0');
  await eventually('both runners', async () => {
    const { runners } = await admin.call('GET', '/machines');
    return runners.filter((it) => it.is_online).length === 2;
  });
  await admin.call('PUT', '/grader', { is_paused: true });
  const alone = await acknowledgement(admin);
  const status = () => admin.call('GET', '/standby');
  const { id } = await eventually('the request', async () => (await status()).requests[0]);
  await admin.call('POST', '/standby', { action: 'approve', id });
  await eventually('the copy', async () => (await status()).standby.phase === 'in_step');
  const copied = await acknowledgement(admin);
  await admin.call('PUT', '/grader', { is_paused: false });
  await admin.submitFor('Owls', SOLUTION);

  for (const pid of [...childrenOf(host.pid), host.pid]) process.kill(pid, 'SIGSTOP');
  defer(scope, () => host.kill('SIGKILL'));
  let successor;
  const serving = await millisOf(async () => {
    successor = adminOf(await addressOf(run('serve', copy, '--slots', slots)));
  });
  const judging = serving + (await millisOf(() => successor.submitFor('Owls', SOLUTION)));
  return { alone, copied, serving, judging };
}

for (const slots of ['1', '0']) {
  const rounds = [];
  while (rounds.length < ROUNDS) rounds.push(await scoped((scope) => round(scope, slots)));
  console.log(`--slots ${slots}, in milliseconds:`);
  for (const name of Object.keys(rounds[0])) {
    console.log(`  ${name}: ${rounds.map((it) => it[name].toFixed(1)).join(', ')}`);
  }
}
