// Drafts follow the server where the user has typed nothing, and lose nothing where the user has.
import { flushSync } from 'svelte';
import { SvelteMap } from 'svelte/reactivity';
import { beforeEach, expect, test } from 'vitest';
import { ApiError } from '$lib/api/client';
import { Draft } from '$lib/draft.svelte';
import { merge } from '$lib/merge';
import { inComponent } from './support.svelte';

const SETTINGS = { name: 'Cup', board: 'public', rules: { kind: 'icpc', penalty: 20, cost: 0 } };
const server = new SvelteMap();
beforeEach(() => {
  localStorage.clear();
  server.set('settings', SETTINGS);
});

function colleagueSaves(fields) {
  server.set('settings', { ...server.get('settings'), ...fields });
  flushSync();
}

function openForm(source = () => server.get('settings')) {
  const { value: draft, destroy } = inComponent(() => new Draft('settings', source));
  const edit = (fields) => (Object.assign(draft.value, fields), flushSync());
  return { draft, edit, destroy };
}

test.each([
  ['separate fields', { a: 1, b: 1 }, { a: 2, b: 1 }, { a: 1, b: 3 }, { a: 2, b: 3 }, []],
  ['the same change', { a: 1 }, { a: 2 }, { a: 2 }, { a: 2 }, []],
  ['a removed field', { a: 1, b: 1 }, { b: 1 }, { a: 1, b: 3 }, { b: 3 }, []],
  ['an emptied text', { a: null }, { a: '' }, { a: 'x' }, { a: 'x' }, []],
  ['a list', { a: [1] }, { a: [1, 2] }, { a: [1, 3] }, { a: [1, 2] }, ['a']],
  ['a nested field', { a: { b: 1 } }, { a: { b: 2 } }, { a: { b: 3 } }, { a: { b: 2 } }, ['a.b']],
  ['variants', { kind: 'x', a: 1 }, { kind: 'x', a: 2 }, { kind: 'y' }, { kind: 'x', a: 2 }, ['']],
])('merging %s', (_, base, mine, theirs, value, conflicts) => {
  const merged = merge(base, mine, theirs);
  expect(merged.value).toStrictEqual(value);
  expect(merged.conflicts.map((it) => it.path.join('.'))).toEqual(conflicts);
});

test('untouched fields follow the server, and edits outlive the form', () => {
  const first = openForm();
  first.edit({ name: 'Final' });
  colleagueSaves({ board: 'jury' });
  expect(first.draft.value).toMatchObject({ name: 'Final', board: 'jury' });
  expect(first.draft.base).toEqual(server.get('settings'));
  first.destroy();
  colleagueSaves({ board: 'teams' });
  const { draft } = openForm();
  expect(draft.value).toMatchObject({ name: 'Final', board: 'teams' });
  expect([draft.isRestored, draft.conflicts]).toEqual([true, []]);
});

test.each([
  ['mine', 'Final'],
  ['theirs', 'Open'],
])('a conflict stays until it is settled with %s', (side, name) => {
  const first = openForm();
  first.edit({ name: 'Final' });
  colleagueSaves({ name: 'Open' });
  first.destroy();
  const { draft } = openForm();
  expect(draft.conflicts).toEqual([{ path: ['name'], mine: 'Final', theirs: 'Open' }]);
  draft.settle(draft.conflicts[0], side);
  expect([draft.value.name, draft.base.name, draft.conflicts]).toEqual([name, 'Open', []]);
});

test('a save forgets what it sent, even if the form has gone, and keeps later typing', async () => {
  const { draft, edit, destroy } = openForm();
  edit({ name: 'Final' });
  await draft.save(() => edit({ board: 'jury' }));
  expect(draft.base).toMatchObject({ name: 'Final', board: 'public' });
  expect(draft.value).toMatchObject({ name: 'Final', board: 'jury' });
  await draft.save(destroy);
  expect(localStorage.length).toBe(0);
});

test('a message is kept when sending fails, and emptied when it works', async () => {
  const { draft, edit } = openForm({ text: '' });
  edit({ text: 'Hello' });
  await expect(draft.save(() => Promise.reject(new Error('cut')))).rejects.toThrow('cut');
  expect(openForm({ text: '' }).draft.value.text).toBe('Hello');
  await draft.save(() => {});
  expect(draft.value.text).toBe('');
});

test.each([
  [
    { board: 'jury' },
    [
      ['Final', 'public'],
      ['Final', 'jury'],
    ],
  ],
  [{ name: 'Open' }, [['Final', 'public']]],
])('a save that was behind %o is sent again only if the edits fit', async (change, expected) => {
  const { draft, edit } = openForm();
  edit({ name: 'Final' });
  const sent = [];
  const send = () => {
    if (sent.push([draft.value.name, draft.value.board]) > 1) return;
    server.set('settings', { ...SETTINGS, ...change });
    throw new ApiError('conflict', 'Changed');
  };
  await draft.save(send).catch(() => {});
  expect(sent).toEqual(expected);
});
