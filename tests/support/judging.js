// Submissions, rulings and rejudges that a test sets up through the API.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { callApi, PASSWORD } from './event.js';
import { eventually, sample } from './podium.js';

export const DESK = { viewport: { width: 1280, height: 800 } };
export const RIGHT = sample('hello/submissions/accepted/hello.py');
export const WRONG = sample('hello/submissions/wrong_answer/always_world.py');

/** Opens an address of the console, such as `rejudges/1`. */
export const goTo = (page, address) => page.goto(new URL(`#/jury/${address}`, page.url()).href);

/** Signs in an admin, and a judge named `jo` in another browser. */
export async function twoJurors(event) {
  const admin = await event.signInAs('admin', DESK);
  await callApi(admin, 'POST', '/accounts', { username: 'jo', role: 'judge', password: PASSWORD });
  return { admin, jo: await event.signInAs('jo', DESK) };
}

/** Requests for the contest `main` and its problem `hello`, as the user who is signed in on `page`. */
export function juryApi(page) {
  const get = (path) => callApi(page, 'GET', path);
  const post = (path, body) => callApi(page, 'POST', path, body);
  const submission = async (id) => (await get(`/submissions/${id}`)).submission;

  /** Submits the files at `paths`, joined into one. Does not wait for the verdict. */
  async function send(teamName, ...paths) {
    const teams = await get('/contests/main/teams');
    const team = teams.find((it) => it.team.name === teamName).team.id;
    const data = Buffer.concat(paths.map((it) => readFileSync(it))).toString('base64');
    const files = [{ name: basename(paths.at(-1)), data }];
    return post('/contests/main/submissions', { team, problem: 'hello', files });
  }

  async function judged(teamName, path) {
    const { id } = await send(teamName, path);
    await eventually('a verdict', async () => (await submission(id)).stage === 'judged');
    return submission(id);
  }

  /** Rejudges these submissions, waits for the results, and returns the rejudge's number. */
  async function rejudge(...submissions) {
    const selection = { submissions: submissions.map((it) => it.id) };
    const { number } = await post('/contests/main/rejudges', { selection });
    await eventually(
      'the rejudge',
      async () => !(await get(`/rejudges/${number}`)).rejudge.pending,
    );
    return number;
  }

  /** Replaces the answer of the first sample, which is `Hello, World!`. */
  async function mendSample(text) {
    const answer = await page.evaluate(
      async (body) => (await fetch('/api/v1/blobs', { method: 'POST', body })).json(),
      `${text}\n`,
    );
    const path = '/contests/main/problems/hello/content';
    const edits = [{ kind: 'mend_test', index: 0, answer }];
    await post(path, { base: (await get(path)).version, edits });
  }

  return {
    get,
    post,
    submission,
    send,
    judged,
    rejudge,
    mendSample,
    rule: ({ id }, ruling) => post(`/submissions/${id}/rulings`, { reason: 'Seen', ...ruling }),
    decide: (number, action) => post(`/rejudges/${number}`, { action }),
    clock: (action) => post('/contests/main/clock', action),
    pauseJudging: (is_paused) => callApi(page, 'PUT', '/grader', { is_paused }),
  };
}
