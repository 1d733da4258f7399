// An event on a real server, and the steps that people take in its pages.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { LAN_NAME, launch, signIn, visit } from './browser.js';
import { eventually, podium, sample, serve, temporaryFolder } from './podium.js';

export const PASSWORD = 'correct horse';
export const PHONE = { viewport: { width: 375, height: 740 } };

/**
 * Each of `teams` is a username, and a team of that name. With `problems`, the contest is started.
 * `prepare` gets the event's folder before it is served.
 */
export async function hostEvent(test, { flags = [], problems = [], teams = [], prepare } = {}) {
  const scratch = temporaryFolder(test);
  const folder = join(scratch, 'Spring Cup');
  podium(['new', folder, '--submit-gap', '0', ...flags]);
  for (const role of ['admin', 'staff']) {
    podium(['accounts', 'add', folder, role, '--role', role, '--password-stdin'], PASSWORD);
  }
  if (problems.length > 0) podium(['import', folder, ...problems.map(sample)]);
  if (teams.length > 0) {
    const rows = teams.map((name) => `${name},${name},${PASSWORD}`);
    writeFileSync(join(scratch, 'teams.csv'), ['name,username,password', ...rows].join('\n'));
    podium(['teams', 'import', folder, join(scratch, 'teams.csv')]);
  }
  prepare?.(folder);
  const local = await serve(test, folder, problems.length > 0 ? ['--start'] : []);
  const url = local.replace('127.0.0.1', LAN_NAME);
  const browser = await launch(test);

  /** `options` are those of a browser context, and `url` for another way to the host. */
  const open = ({ url: through = url, ...options } = {}) => visit(test, browser, through, options);
  /** Closes all pages. Open pages use the processor, so call this after each subtest. */
  const closePages = () => Promise.all(browser.contexts().map((context) => context.close()));
  async function signInAs(username, options, password = PASSWORD) {
    const page = await open(options);
    await signIn(page, username, password);
    await page.getByRole('navigation', { name: 'Sections' }).waitFor();
    return page;
  }
  return { local, open, signInAs, closePages };
}

export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const press = (scope, name) => button(scope, name).click();
export const sees = (scope, text) => scope.getByText(text).first().waitFor();

/** Presses a dialog's button, and waits until that has worked. */
export async function confirm(page, name) {
  await press(page.getByRole('dialog'), name);
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

export async function openSection(page, name) {
  const link = page.getByRole('navigation', { name: 'Sections' }).getByRole('link', { name });
  await link.click();
  await page.getByRole('heading', { level: 1, name }).waitFor();
}

/** Sends a solution from `problems/`, such as `hello/accepted/a.py`, and waits for its verdict. */
export async function submit(page, problem, solution, verdict) {
  await openSection(page, 'Problems');
  await page.getByRole('link', { name: problem }).click();
  const rows = page.getByRole('table', { name: 'Submissions' }).getByRole('row');
  await page
    .getByLabel('Choose files')
    .setInputFiles(sample(solution.replace('/', '/submissions/')));
  await sees(page, basename(solution));
  await press(page, 'Submit');
  await sees(page, 'Submitted to problem');
  await sees(rows.nth(1), verdict);
}

/** Calls Podium's API as the user who is signed in on the page. */
export async function callApi(page, method, path, body) {
  const [status, text] = await page.evaluate(
    async (request) => {
      const response = await fetch(request.path, request);
      return [response.status, await response.text()];
    },
    {
      method,
      path: `/api/v1${path}`,
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
    },
  );
  assert.ok(status < 300, text);
  return text && JSON.parse(text);
}

/** Signs in with the login on a team's slip, which `admin` shows. */
export async function signInFromSlip(event, admin, team) {
  const slip = admin.getByRole('heading', { name: team, exact: true }).locator('..');
  const [username, password] = await slip.getByRole('definition').allInnerTexts();
  return event.signInAs(username, {}, password);
}

/** Waits until the scoreboard's rows equal `expected`. Each row is a rank, a team and a score. */
export async function showsStandings(page, expected) {
  const rows = page.getByRole('table', { name: 'Scoreboard' }).locator('tbody tr[aria-rowindex]');
  const read = (all) =>
    all.map(({ cells }) => [cells[0].innerText, cells[1].title, cells[2].innerText].join(' '));
  await eventually('the standings', async () => {
    assert.deepEqual(await rows.evaluateAll(read), expected);
    return true;
  });
}

/** The text of one of the exports. */
export async function download(page, name) {
  const link = page.getByRole('link', { name: `Download: ${name}` });
  const [file] = await Promise.all([page.waitForEvent('download'), link.click()]);
  return readFileSync(await file.path(), 'utf8');
}
