// The steps that a judge takes in a problem's editor.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { callApi, sees } from './event.js';
import { eventually } from './podium.js';

export const MAIN = '/contests/main';

export function writeFiles(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
}

/** Imports a plain folder that asks for twice a number, with the tests 1, 2 and 3, and links it. */
export async function importDouble(admin, folder, more = {}) {
  for (const test of [1, 2, 3])
    writeFiles(folder, { [`${test}.in`]: `${test}\n`, [`${test}.out`]: `${2 * test}\n` });
  writeFiles(folder, more);
  const [task] = await callApi(admin, 'POST', `${MAIN}/imports`, { paths: [folder], links: true });
  await eventually(
    'the import',
    async () => (await callApi(admin, 'GET', `/tasks/${task.number}`)).state === 'done',
  );
}

export const viewOf = (page, problem) =>
  callApi(page, 'GET', `${MAIN}/problems/${problem}/content`);

export async function editProblem(page, problem, ...edits) {
  const { version: base } = await viewOf(page, problem);
  await callApi(page, 'POST', `${MAIN}/problems/${problem}/content`, { base, edits });
}

/** A scoring edit. Each group is a name and the positions of its tests, and is worth 50 points. */
export function grouping(groups) {
  const group = ([name, tests]) => ({
    name,
    points: 50,
    members: tests.map((test) => ({ test: { test, weight: 1 } })),
  });
  return { kind: 'scoring', scoring: { groups: Object.entries(groups).map(group) } };
}

export async function openTab(page, problem, tab) {
  await page.goto(new URL(`#/jury/problems/${problem}?tab=${tab}`, page.url()).href);
  await page.locator(`[role=tab][id$="-${tab}"][aria-selected=true]`).waitFor();
}

/** Takes `step`, and waits until the page has heard that it made a new version. */
export async function saving(page, step) {
  const isSave = (response) =>
    response.url().endsWith('/content') && response.request().method() === 'POST' && response.ok();
  await Promise.all([page.waitForResponse(isSave), step()]);
  await sees(page, 'Saved as a new version');
  await page.locator('form button[aria-disabled]').waitFor({ state: 'detached' });
}

/** Drops files, given as texts by name, on the page. */
export const drop = (page, files) =>
  page.evaluate((files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of Object.entries(files))
      dataTransfer.items.add(new File([text], name));
    dispatchEvent(new DragEvent('drop', { dataTransfer, cancelable: true }));
  }, files);
