import { beforeEach, expect, test, vi } from 'vitest';
import type { Api } from '$lib/api/types';

/** Like the browser's, it lists its keys as its own properties. */
class MemoryStorage {
  [key: string]: unknown;
  getItem(key: string): unknown {
    return this[key] ?? null;
  }
  setItem(key: string, text: string): void {
    this[key] = text;
  }
}

vi.stubGlobal('addEventListener', () => {});
const { pack, unpack } = await import('$lib/moving/parcel');
const { allStored, writeStored } = await import('$lib/storage');

const ada = {
  event_id: 'e1',
  user: { username: 'ada', team: { id: 't1' } },
} as Api['SessionView'];
const own = {
  theme: 'dark',
  'contest:e1:ada': 'main',
  'draft:e1:ada:question': 'Is n small?',
  '["e1","t1","main","outbox"]': ['waiting'],
};
const others = {
  'draft:e1:adam:question': 'secret',
  'draft:e1:bo:x:e1:ada:question': 'secret',
  '["e1","t10","main","outbox"]': ['planted'],
  '["e2","t1","main","outbox"]': ['of another event'],
};

beforeEach(() => {
  vi.stubGlobal('localStorage', new MemoryStorage());
  vi.stubGlobal('sessionStorage', new MemoryStorage());
});

test('a parcel takes only its own user’s values', () => {
  for (const [key, value] of Object.entries({ ...own, ...others })) writeStored(key, value);
  expect(pack(ada, 1).browser).toEqual(own);
});

test('a parcel cannot plant a value for another user', () => {
  unpack({ tookOver: 1, browser: { ...own, ...others }, tab: {} }, ada);
  expect(allStored('browser')).toMatchObject(own);
  for (const key of Object.keys(others)) expect(allStored('browser')[key]).toBeUndefined();
});

test('a late tab keeps newer work, and the next take-over replaces it', () => {
  const key = 'draft:e1:ada:question';
  const arrive = (tookOver: number, text: string): unknown => {
    unpack({ tookOver, browser: { [key]: text }, tab: {} }, ada);
    return allStored('browser')[key];
  };
  expect([arrive(1, 'first'), arrive(1, 'stale'), arrive(2, 'next')]).toEqual([
    'first',
    'first',
    'next',
  ]);
});
