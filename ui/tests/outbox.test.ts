// When the outbox repeats a submission, and which upload key each request carries.

import { expect, test, vi } from 'vitest';
import type { Api } from '$lib/api/types';
import refusals from '../../tests/cases/refusals.json';
import { Outbox } from '../src/contestant/solve/outbox.svelte';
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

/** An outbox whose requests get `replies` in order, and after those the last reply again. */
function outboxWith(...replies: Reply[]) {
  const requests: Api['SubmissionRequest'][] = [];
  answerRequests(async (request) => {
    expect(new URL(request.url).pathname).toBe('/api/v1/contests/main/submissions');
    requests.push(await request.json());
    return replies[Math.min(requests.length, replies.length) - 1](request);
  });
  const onsent = vi.fn();
  const { value: outbox, destroy } = inComponent(() => new Outbox('main', onsent));
  const keyCount = () => new Set(requests.map((it) => it.upload_key)).size;
  return { outbox, destroy, onsent, requests, keyCount };
}

test('an acknowledged submission is sent once, and the same code again is a new one', async () => {
  const { outbox, onsent, requests, keyCount } = outboxWith(accepted);
  expect(await outbox.send(solution())).toBe(true);
  await advance(MINUTE);
  expect(requests).toEqual([{ ...solution(), upload_key: expect.any(String) }]);
  expect(onsent).toHaveBeenCalledExactlyOnceWith(SUBMISSION);

  await outbox.send(solution());
  expect(keyCount()).toBe(2);
});

test.for(refusals)('the refusal $code is final, also on a retry', async ({ code, status }) => {
  const refused: Reply = () => Response.json({ code, message: 'Why not.' }, { status });
  const { outbox, onsent, requests } = outboxWith(unreachable, refused);
  const outcome = vi.fn();
  outbox.send(solution()).catch(outcome);
  await advance(MINUTE);
  expect(outcome.mock.lastCall).toMatchObject([{ code, message: 'Why not.' }]);
  expect([requests.length, outbox.stalled.size]).toEqual([2, 0]);
  expect(onsent).not.toHaveBeenCalled();
});

test('a submission with no response is repeated under one key until it arrives', async () => {
  const { outbox, onsent, requests, keyCount } = outboxWith(unreachable, unreachable, accepted);
  const sending = outbox.send(solution());
  await advance(RETRY_MS - 1);
  expect([requests.length, [...outbox.stalled]]).toEqual([1, ['hello']]);

  await advance(MINUTE);
  expect([requests.length, keyCount(), outbox.stalled.size]).toEqual([3, 1, 0]);
  expect(await sending).toBe(true);
  expect(onsent).toHaveBeenCalledOnce();
});

test.for([
  { bytes: 4, seconds: 15 },
  { bytes: 200_000, seconds: 25 },
])('a request of $bytes bytes times out after $seconds s', async ({ bytes, seconds }) => {
  const { outbox, onsent } = outboxWith(silent, accepted);
  void outbox.send(solution('A'.repeat(bytes)));
  await advance(seconds * 1000);
  expect(outbox.stalled.size).toBe(0);
  await advance(100);
  expect(outbox.stalled.size).toBe(1);
  await advance(RETRY_MS);
  expect(onsent).toHaveBeenCalledOnce();
});

test.for([
  { name: 'the same code keeps its key', data: 'AAAA', keys: 1 },
  { name: 'changed code gets a new key', data: 'BBBB', keys: 2 },
])('after the team stops the retries, $name', async ({ data, keys }) => {
  const { outbox, requests, keyCount } = outboxWith(unreachable, accepted);
  const sending = outbox.send(solution());
  await advance();
  outbox.stalled.delete('hello');
  await advance(MINUTE);
  expect([await sending, requests.length]).toEqual([false, 1]);

  await outbox.send(solution(data));
  expect([requests.length, keyCount()]).toEqual([2, keys]);
});

test("a proxy's error page is final, and sending again keeps the key", async () => {
  const badGateway: Reply = () => new Response('<h1>Bad Gateway</h1>', { status: 502 });
  const { outbox, requests, keyCount } = outboxWith(badGateway, accepted);
  await expect(outbox.send(solution())).rejects.toThrow('error 502');
  await outbox.send(solution());
  expect([requests.length, keyCount()]).toEqual([2, 1]);
});

test('a stalled problem does not hold up another problem', async () => {
  const { outbox } = outboxWith(unreachable, accepted);
  void outbox.send(solution());
  await advance();
  expect(await outbox.send(solution('AAAA', 'pizza'))).toBe(true);
  expect([...outbox.stalled]).toEqual(['hello']);
});

test('leaving the contest between two tries stops the retries', async () => {
  const { outbox, destroy, requests } = outboxWith(unreachable, accepted);
  const sending = outbox.send(solution());
  await advance();
  destroy();
  await advance(MINUTE);
  expect([await sending, requests.length]).toEqual([false, 1]);
});
