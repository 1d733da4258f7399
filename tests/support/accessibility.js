// The accessibility check that the browser tests run on each screen.

import assert from 'node:assert/strict';
import { basename, join } from 'node:path';
import axe from 'axe-core';
import { BROWSER } from './browser.js';

/** Only the colours differ between the themes. Firefox cannot be told to prefer the dark one. */
const THEMES =
  BROWSER === 'firefox'
    ? [['light']]
    : [['dark', ['color-contrast', 'link-in-text-block']], ['light']];

let pictures = 0;

/** `PODIUM_TEST_PAGES` names a folder that gets a picture of each checked screen, to look at. */
async function keepPicture(page) {
  const { PODIUM_TEST_PAGES: folder } = process.env;
  const name = `${basename(process.argv[1], '.test.js')}-${++pictures}.png`;
  if (folder) await page.screenshot({ path: join(folder, name), fullPage: true });
}

/** Fails if axe finds anything on the page as it is now, in the light theme or the dark. */
export async function checkAccessible(page) {
  await page.locator('h1:visible').waitFor();
  await page.locator('[aria-busy=true]').first().waitFor({ state: 'detached' });
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const found = [];
  for (const [theme, runOnly] of THEMES) {
    await page.emulateMedia({ colorScheme: theme, reducedMotion: 'reduce' });
    await page.locator(`html[data-theme=${theme}]`).waitFor();
    const options = { runOnly, preload: false, resultTypes: ['violations'] };
    const { violations, passes } = await page.evaluate((it) => window.axe.run(it), options);
    assert.ok(passes.length > 0, 'axe checked nothing');
    found.push(...violations.map(({ id, nodes }) => `${theme}, ${id}: ${nodes[0].html}`));
  }
  await keepPicture(page);
  assert.deepEqual(found, [], page.url());
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  assert.ok(overflow <= 0, `${page.url()} is ${overflow} px wider than the screen`);
}
