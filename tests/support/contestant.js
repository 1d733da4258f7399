// Steps on the contestant site, and what the jury does meanwhile through the API.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { PASSWORD } from './event.js';
import { eventually, sample } from './podium.js';

export const GREETING = 'print(f"Hello, {input()}!")';
export const [MINUTE, HOUR] = [60_000, 3_600_000];

export const editorOf = (page) => page.getByRole('textbox', { name: 'Source code' });
export const toastsOf = (page) => page.getByRole('region', { name: 'Notifications' });
export const historyOf = (page) => page.getByRole('table', { name: 'Submissions' });
export const rowOf = (page, problem) =>
  page.getByRole('table', { name: 'Problems' }).getByRole('row', { name: problem });

/** Follows the address of one of the site's pages, such as `problems/hello`. */
export const goTo = (page, address) =>
  page.evaluate((hash) => (location.hash = hash), `#/${address}`);

/** Typing over coloured text would make Chromium add a style attribute, which the policy reports. */
export async function replaceCode(page, code) {
  await editorOf(page).press('Control+a');
  await editorOf(page).press('Backspace');
  await editorOf(page).fill(code);
}

export const hasTitle = (page, pattern) =>
  eventually(`the title ${pattern}`, async () => pattern.test(await page.title()));

/** Waits until all of an element is on the screen. */
export const isOnScreen = (locator) =>
  eventually(`${locator} to be on the screen`, () =>
    locator.evaluate((element) => {
      const { top, bottom, height } = element.getBoundingClientRect();
      return height > 0 && top >= -1 && bottom <= innerHeight + 1;
    }),
  );

/** The admin's requests for one contest. They need no page, and do not pass a relay. */
export function adminOf(event, contest = 'main') {
  const authorization = `Basic ${btoa(`admin:${PASSWORD}`)}`;
  const base = `/contests/${contest}`;

  async function call(method, path, body) {
    const headers = { authorization, 'content-type': 'application/json' };
    const options = { method, headers, body: JSON.stringify(body) };
    const response = await fetch(`${event.local}/api/v1${path}`, options);
    const text = await response.text();
    assert.ok(response.ok, text);
    return text && JSON.parse(text);
  }

  const teamId = async (name) =>
    (await call('GET', `${base}/board?kind=jury`)).teams.find((it) => it.name === name).id;

  return {
    call,
    teamId,
    clock: (action, more) => call('POST', `${base}/clock`, { action, ...more }),
    say: (message) => call('POST', `${base}/clarifications`, message),
    rule: ({ id }, action) => call('POST', `/submissions/${id}/rulings`, action),
    async set(changes) {
      await call('PUT', base, { ...(await call('GET', base)).settings, ...changes });
    },
    async submissionsOf(team) {
      const { submissions } = await call('GET', `${base}/submissions`);
      return submissions.filter((it) => it.team_name === team);
    },
    /** Sends a solution such as `hello/accepted/hello.py` for a team, and waits until it is judged. */
    async submitFor(team, solution) {
      const data = readFileSync(sample(solution.replace('/', '/submissions/')), 'base64');
      const { id } = await call('POST', `${base}/submissions`, {
        team: await teamId(team),
        problem: solution.split('/')[0],
        files: [{ name: basename(solution), data }],
      });
      return eventually('a verdict', async () => {
        const { submission } = await call('GET', `/submissions/${id}`);
        return submission.verdict && submission;
      });
    },
  };
}
