// Times the jury's pages on a running host, for the load benchmark. Prints [page, milliseconds]
// pairs as JSON. A page is open once no request is under way and a frame has been drawn.
import { launch, signIn, visit } from '../support/browser.js';
import { quantile, scoped } from './shared.js';

const ROUNDS = 3;
const [url, password, submission] = process.argv.slice(2);
const pages = [
  'overview',
  'submissions',
  `submissions/${submission}`,
  'scoreboard',
  'teams',
  'balloons',
  'judging',
  'rejudges/2',
  'statistics',
  'problems/scored?tab=tests',
  'problems/scored?tab=scoring',
];

async function timePages(scope) {
  const page = await visit(scope, await launch(scope), url);
  const requests = new Set();
  page.on('request', (it) => requests.add(it));
  for (const end of ['requestfinished', 'requestfailed']) page.on(end, (it) => requests.delete(it));
  await signIn(page, 'admin', password);
  await page.getByRole('link', { name: 'Submissions' }).first().waitFor();

  async function open(name) {
    const began = performance.now();
    await page.evaluate((hash) => (location.hash = hash), `#/jury/${name}`);
    for (let quietFrames = 0; quietFrames < 3;) {
      await page.evaluate(() => new Promise(requestAnimationFrame));
      quietFrames = requests.size === 0 ? quietFrames + 1 : 0;
    }
    return performance.now() - began;
  }

  const figures = [];
  for (const name of pages) {
    const times = [];
    for (let round = 0; round < ROUNDS; round++) {
      await open('clarifications');
      times.push(await open(name));
    }
    if ((await page.getByText('There is no such page').count()) > 0)
      throw new Error(`No page is at ${name}`);
    figures.push([name.replace(submission, 'ID'), quantile(times, 0.5)]);
  }
  return figures;
}

console.log(JSON.stringify(await scoped(timePages)));
