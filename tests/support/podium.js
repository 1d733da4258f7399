// The built programs, and the files that tests give them.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';

/** The limit for every wait. It is long enough for a very busy machine. */
export const TIMEOUT_MS = Number(process.env.PODIUM_TEST_TIMEOUT_MS ?? 120_000);

const checkout = resolve(import.meta.dirname, '../..');

export const binary = (name) =>
  join(process.env.PODIUM_BIN_DIR ?? join(checkout, 'target/debug'), name);

/** A path under `problems/`, unless it is absolute. */
export const sample = (path) => resolve(checkout, 'problems', path);

export const podium = (args, input = '') =>
  execFileSync(binary('podium'), args, { input, encoding: 'utf8' });

const cleanups = new WeakMap();

/** Runs `cleanup` when the test ends, before those that were registered earlier. */
export function defer(test, cleanup) {
  if (!cleanups.has(test)) {
    cleanups.set(test, []);
    test.after(async () => {
      const failures = [];
      for (const next of cleanups.get(test).reverse()) {
        await Promise.resolve()
          .then(next)
          .catch((error) => failures.push(error));
      }
      if (failures.length) throw failures[0];
    });
  }
  cleanups.get(test).push(cleanup);
}

export function temporaryFolder(test) {
  const folder = mkdtempSync(join(tmpdir(), 'podium-test-'));
  defer(test, () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

/** Starts a program. When the test ends, the program and all its child processes are stopped. */
export function start(test, command, args, options = {}) {
  const stdio = ['ignore', 'pipe', 'inherit'];
  const child = spawn(command, args, { stdio, detached: true, ...options });
  const ended = once(child, 'exit');
  const signal = (name) => {
    try {
      process.kill(-child.pid, name);
    } catch {
      // The whole group has ended already.
    }
  };
  defer(test, async () => {
    signal('SIGTERM');
    await Promise.race([ended, sleep(15_000, null, { ref: false })]);
    signal('SIGKILL');
  });
  return child;
}

export async function firstLine(child) {
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const { value } = await lines.next();
  if (value === undefined) throw new Error(`${child.spawnfile} ended without printing a line`);
  return value;
}

/** Hosts an event on loopback, and returns its address. */
export async function serve(test, folder, flags = []) {
  const args = ['serve', folder, '--listen', '127.0.0.1:0', ...flags];
  const env = { ...process.env, XDG_DATA_HOME: temporaryFolder(test) };
  return (await firstLine(start(test, binary('podium'), args, { env }))).match(/http\S+/)[0];
}

/** Calls `check` until it returns a truthy value. If it throws, it is called again. */
export async function eventually(what, check) {
  const deadline = Date.now() + TIMEOUT_MS;
  for (let cause; ; await sleep(100)) {
    try {
      const answer = await check();
      if (answer) return answer;
    } catch (error) {
      cause = error;
    }
    if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}`, { cause });
  }
}
