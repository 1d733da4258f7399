// When the outbox repeats a submission, and which upload key each request carries.

import { expect, test, vi } from 'vitest';
import type { Api } from '$lib/api/types';
import { randomKey } from '$lib/random';
import { StoredValue } from '$lib/stored-value.svelte';
import refusals from '../../tests/cases/refusals.json';
import { Outbox, type Outgoing } from '../src/contestant/solve/outbox.svelte';
import { advance, answerRequests, inComponent } from './support.svelte';

type Reply = (request: Request) => Response | Promise<Response>;

const RETRY_MS = 2000;
const MINUTE = 60_000;
const SUBMISSION = { id: 'first' };

const solution = (data = 'AAAA', problem = 'hello') => ({
  problem,
  files: [{ name: 'a.py', data }],
});

const accepted: Reply = () => Response.json(SUBMISSION, { status: 201 });
const unreachable: Reply = () => Promise.reject(new TypeError('Failed to fetch'));
const silent: Reply = ({ signal }) =>
  new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
const refused =
  (code: string, status: number, kind?: string): Reply =>
  () =>
    Response.json({ code, message: 'Why not.', reason: kind && { kind } }, { status });

/** An outbox whose requests get `replies` in order, and after those the last reply again. */
function outboxWith(...replies: Reply[]) {
  const requests: Api['SubmissionRequest'][] = [];
  answerRequests(async (request) => {
    expect(new URL(request.url).pathname).toBe('/api/v1/contests/main/submissions');
    requests.push(await request.json());
    return replies[Math.min(requests.length, replies.length) - 1](request);
  });
  const [onsent, onrefused] = [vi.fn(), vi.fn()];
  const stored = StoredValue.at<Outgoing[]>(randomKey(), []);
  const paused = StoredValue.at(randomKey(), false);
  const options = { contest: 'main', team: 'ada', stored, onsent, onrefused };
  const openTab = () => inComponent(() => new Outbox({ ...options, isPaused: () => paused.value }));
  const { value: outbox, destroy } = openTab();
  const keyCount = () => new Set(requests.map((it) => it.upload_key)).size;
  return { outbox, destroy, openTab, paused, onsent, onrefused, requests, keyCount };
}

test('an acknowledged submission is sent once, and the same code again is a new one', async () => {
  const { outbox, onsent, requests, keyCount } = outboxWith(accepted);
  await outbox.send(solution(), []);
  await advance(MINUTE);
  expect(requests).toEqual([{ ...solution(), upload_key: expect.any(String), from_team: 'ada' }]);
  expect(onsent).toHaveBeenCalledExactlyOnceWith(SUBMISSION, expect.anything());

  await outbox.send(solution(), []);
  expect(keyCount()).toBe(2);
});

test.for(refusals.filter(({ code }) => code !== 'unauthenticated'))(
  'the refusal $code of a retry is final, and is kept for the team to read',
  async ({ code, status }) => {
    const { outbox, onsent, onrefused, requests } = outboxWith(unreachable, refused(code, status));
    await outbox.send(solution(), []);
    await advance(MINUTE);
    expect([requests.length, outbox.of('hello')?.refusal]).toEqual([2, 'Why not.']);
    expect(onrefused).toHaveBeenCalledOnce();
    expect(onsent).not.toHaveBeenCalled();
  },
);

test.for([
  { cause: 'no response', reply: unreachable },
  { cause: 'a pause', reply: refused('not_open', 403, 'paused') },
  { cause: 'a broken upload', reply: refused('invalid', 400, 'broken_upload') },
  { cause: 'an ended session', reply: refused('unauthenticated', 401) },
])('after $cause, a submission is repeated under one key until it arrives', async ({ reply }) => {
  const { outbox, onsent, requests, keyCount } = outboxWith(reply, reply, accepted);
  await outbox.send(solution(), []);
  await advance(RETRY_MS - 1);
  expect([requests.length, outbox.of('hello')?.isDelayed]).toEqual([1, true]);

  await advance(MINUTE);
  expect([requests.length, keyCount(), outbox.all]).toEqual([3, 1, []]);
  expect(onsent).toHaveBeenCalledOnce();
});

test('nothing is tried in a pause, and the submission goes as soon as that ends', async () => {
  const { outbox, paused, onsent, requests } = outboxWith(unreachable, accepted);
  await outbox.send(solution(), []);
  paused.value = true;
  await advance(MINUTE);
  expect(requests.length).toBe(1);
  paused.value = false;
  await advance();
  expect(onsent).toHaveBeenCalledOnce();
});

test.for([
  { bytes: 4, seconds: 15 },
  { bytes: 200_000, seconds: 25 },
])('a request of $bytes bytes times out after $seconds s', async ({ bytes, seconds }) => {
  const { outbox, onsent } = outboxWith(silent, accepted);
  void outbox.send(solution('A'.repeat(bytes)), []);
  await advance(seconds * 1000 - 100);
  expect(outbox.of('hello')?.isDelayed).toBeUndefined();
  await advance(200);
  expect(outbox.of('hello')?.isDelayed).toBe(true);
  await advance(RETRY_MS);
  expect(onsent).toHaveBeenCalledOnce();
});

test.for([
  { name: 'the same code keeps its key', data: 'AAAA', keys: 1 },
  { name: 'changed code gets a new key', data: 'BBBB', keys: 2 },
])('after the team stops a try that is under way, $name', async ({ data, keys }) => {
  const { outbox, requests, keyCount } = outboxWith(unreachable, silent, accepted);
  await outbox.send(solution(), []);
  await advance(RETRY_MS);
  outbox.discard('hello');
  await advance(MINUTE);
  expect([outbox.all, requests.length]).toEqual([[], 2]);

  await outbox.send(solution(data), []);
  expect([requests.length, keyCount()]).toEqual([3, keys]);
});

test("a proxy's error page is final, and sending again keeps the key", async () => {
  const badGateway: Reply = () => new Response('<h1>Bad Gateway</h1>', { status: 502 });
  const { outbox, requests, keyCount } = outboxWith(badGateway, accepted);
  await outbox.send(solution(), []);
  expect(outbox.of('hello')?.refusal).toContain('error 502');
  await outbox.send(solution(), []);
  expect([requests.length, keyCount(), outbox.all]).toEqual([2, 1, []]);
});

test('a waiting problem does not hold up another problem', async () => {
  const { outbox, onsent } = outboxWith(unreachable, accepted);
  await outbox.send(solution(), []);
  await outbox.send(solution('AAAA', 'pizza'), []);
  expect(onsent).toHaveBeenCalledOnce();
  expect(outbox.all.map((it) => it.request.problem)).toEqual(['hello']);
});

test.for([
  { when: 'between two tries', reply: unreachable },
  { when: 'during a try', reply: silent },
])('signing out $when stops the tries until the team is back', async ({ reply }) => {
  const { outbox, destroy, openTab, onsent, requests, keyCount } = outboxWith(reply, accepted);
  void outbox.send(solution(), []);
  await advance();
  destroy();
  await advance(MINUTE);
  expect(requests.length).toBe(1);

  openTab();
  await advance(MINUTE);
  expect([requests.length, keyCount()]).toEqual([2, 1]);
  expect(onsent).toHaveBeenCalledOnce();
});
