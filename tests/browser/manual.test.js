// The manual, as the pages show it.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { hostEvent } from '../support/event.js';

test('the manual has every page of the docs, and each of its links leads somewhere', async (t) => {
  const page = await (await hostEvent(t)).open();
  const open = (hash) => page.evaluate((it) => (location.hash = it), hash);
  const contents = page.getByRole('navigation', { name: 'Contents' }).getByRole('link');
  const hashes = (links) => links.evaluateAll((all) => all.map((it) => it.hash));
  await open('#/manual');
  await page.getByRole('heading', { level: 1, name: 'Organizer' }).waitFor();
  const picture = page.locator('main img').first();
  assert.ok(await picture.evaluate((it) => it.decode().then(() => it.naturalWidth > 0)));
  await checkAccessible(page);

  const docs = readdirSync(join(import.meta.dirname, '../../docs'), { recursive: true });
  const names = docs.filter((it) => it.endsWith('.md')).map((it) => `#/manual/${it.slice(0, -3)}`);
  assert.deepEqual((await hashes(contents)).sort(), names.sort());
  const [places, links] = [new Set(names), []];
  for (const name of names) {
    await open(name);
    await page.locator(`[aria-current][href="${name}"]`).waitFor();
    const ids = await page.locator('.prose [id]').evaluateAll((all) => all.map((it) => it.id));
    for (const id of ids) places.add(`${name}?at=${id}`);
    links.push(...(await hashes(page.locator('.prose a[href^="#"]'))));
  }
  assert.ok(links.length > names.length);
  assert.deepEqual(
    links.filter((it) => !places.has(decodeURI(it))),
    [],
  );

  await open('#/manual/rosters?at=limits');
  await page.waitForFunction(() => scrollY > 0 && document.getElementById('limits'));
  await page.getByRole('searchbox').fill('patronymic namesakes');
  assert.deepEqual(await contents.allInnerTexts(), ['Rosters']);
});
