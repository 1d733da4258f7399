// The rows of a live list keep their places while someone may be aiming at them.
import { flushSync } from 'svelte';
import { SvelteMap } from 'svelte/reactivity';
import { expect, onTestFinished, test } from 'vitest';
import { Steady } from '$lib/components/steady.svelte';
import { advance, inComponent } from './support.svelte';

/** Each letter is an item. A row that has left is shown as a dot. */
function list(letters) {
  const server = new SvelteMap([['items', letters]]);
  const { value: steady } = inComponent(() => new Steady(() => [...server.get('items')], String));
  const element = document.createElement('ul');
  onTestFinished(steady.follow(element));
  return {
    element,
    change: (letters) => (server.set('items', letters), flushSync()),
    point: () => element.dispatchEvent(new Event('pointermove')),
    shown: () => steady.rows.map((row) => (row.isGone ? '.' : row.item)).join(''),
  };
}

test('a row that leaves keeps its place, and clicks wait after the others move', async () => {
  const { element, change, shown } = list('abc');
  change('bcd');
  expect(shown()).toBe('.bcd');
  await advance(3100);
  expect([shown(), element.classList.contains('moved')]).toEqual(['bcd', true]);
  await advance(400);
  expect(element.classList.contains('moved')).toBe(false);
});

test('a new first row comes last for as long as the pointer moves over the list', async () => {
  const { change, point, shown } = list('bc');
  point();
  change('abc');
  await advance(2000);
  point();
  await advance(2000);
  expect(shown()).toBe('bca');
  await advance(1100);
  expect(shown()).toBe('abc');
});

test('a filter takes effect at once', () => {
  const { change, shown } = list('abc');
  document.body.dispatchEvent(new Event('input', { bubbles: true }));
  change('c');
  expect(shown()).toBe('c');
});
