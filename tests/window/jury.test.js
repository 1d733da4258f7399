// The jury's actions that could reveal or undo something, in the real window.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { startDesktop } from '../support/desktop.js';
import { eventually, podium, sample } from '../support/podium.js';
import { openWindow } from '../support/window.js';

/** This solution earns the 30 points of `secret/2-light`. */
const SOLUTION = sample('backpack/submissions/run_time_error/by_weight.py');

async function openContest(t) {
  const desktop = await startDesktop(t);
  const [folder, roster] = [join(desktop.home, 'cup'), join(desktop.home, 'teams.csv')];
  podium(['new', folder, '--rules', 'ioi', '--submit-gap', '0']);
  podium(['import', folder, sample('backpack')]);
  writeFileSync(roster, 'name,username,password\nOwls,owls,hoot\n');
  podium(['teams', 'import', folder, roster]);
  podium(['accounts', 'add', folder, 'head', '--role', 'judge', '--password-stdin'], 'gavel');
  const window = await openWindow(t, desktop, [folder]);
  const [url] = await window.shows(/http:\/\/127\.0\.0\.1:\d+/);
  const headers = {
    authorization: `Basic ${btoa('owls:hoot')}`,
    'content-type': 'application/json',
  };
  async function callApi(path, body) {
    const request = { headers, method: body ? 'POST' : 'GET', body: JSON.stringify(body) };
    const response = await fetch(`${url}/api/v1/contests/main${path}`, request);
    assert.ok(response.ok, `${path}: ${response.status}`);
    return response.json();
  }
  const files = [{ name: 'a.py', data: readFileSync(SOLUTION, 'base64') }];
  const owls = {
    ask: (category) => callApi('/clarifications', { text: 'No mouse', category }),
    question: async () => (await callApi('/clarifications'))[0],
    status: async () => (await fetch(`${url}/api/v1/session`, { headers })).status,
    submit: () => callApi('/submissions', { problem: 'backpack', files }),
    latest: async () => (await callApi('/submissions')).submissions[0],
    score: async () => (await callApi('/board')).rows[0].score,
    isListed: async () => (await callApi('/board')).rows.length > 0,
    phase: async () => (await callApi('')).phase,
  };
  return { window, owls };
}

const becomes = (read, expected) => eventually(expected, async () => (await read()) === expected);

async function saveFeedback(window, level) {
  await window.click('Contest settings');
  await window.choose('Feedback', level);
  await window.click('Save settings');
}

async function startAndSubmit(window, owls) {
  await window.click('Overview');
  await window.click('Start contest');
  await window.click('Start now');
  await becomes(owls.phase, 'running');
  await owls.submit();
  await becomes(async () => (await owls.latest()).stage, 'judged');
}

async function saveRanking(window, ranking) {
  await window.click('Teams');
  await window.click('Edit: Owls');
  await window.choose('On the scoreboard', ranking);
  await window.click('Save');
}

async function givePoints(window, subtask, points) {
  await window.click('Submissions');
  await window.click('Submission 1');
  await window.click('Set the verdict…');
  await window.choose('Verdict', 'PA');
  await window.fill(`Subtask ${subtask}`, points);
  await window.fill('Reason', 'Appeal');
  await window.click('Set verdict');
}

test('the window says what an action would reveal, keep or leave undecided', async (t) => {
  const { window, owls } = await openContest(t);
  await saveFeedback(window, 'hidden');
  await window.shows(/Saved/);
  await startAndSubmit(window, owls);

  // Ending hidden feedback asks first. The public board stays frozen until it is revealed
  // separately.
  await saveFeedback(window, 'groups');
  await window.shows(/Teams would learn 1 verdict/, 'dialog');
  assert.equal((await owls.latest()).score, null);
  await window.click('Save and reveal');
  await becomes(async () => (await owls.latest()).score, 30);
  await window.click('Overview');
  await window.click('Follow the schedule…');
  await window.shows(/would show 1 verdict/, 'dialog');
  assert.equal(await owls.score(), 0);
  await window.click('Reveal');
  await becomes(owls.score, 30);

  // A ruling keeps the other subtasks, and a rejudge replaces it only when asked to.
  await givePoints(window, 'secret/3-all', '5');
  await becomes(owls.score, 35);
  await window.click('Rejudge');
  await window.shows(/left out: set by hand/, 'dialog');
  await window.click('Replace the verdict that was set by hand');
  await window.click('Apply as soon as it is done');
  await window.click('Start rejudge');
  await window.click('Apply');
  await becomes(owls.score, 30);
  await givePoints(window, 'secret/3-all', '9');
  await becomes(owls.score, 39);
  await window.click('Rejudges');
  await window.click('Rejudge 1');
  await window.click('Undo');
  await window.shows(/1 later ruling or verdict will stay/, 'dialog');
  await window.click('Undo');
  await window.shows(/Undone/);
  assert.equal(await owls.score(), 39);

  // A cancelled submission is listed as needing a decision.
  await window.click('Judging');
  await window.click('Pause judging');
  await window.shows(/Judging is paused/);
  await owls.submit();
  await window.click('Submissions');
  await window.click('Submission 2');
  await window.click('Cancel judging');
  await window.click('Overview');
  await window.shows(/1 submission will have no verdict/);
  await window.run(() => document.querySelector('a[href$="needs_decision=true"]').click());
  await window.shows(/Queue each again.*#2.*Needs a decision/s);
  assert.doesNotMatch(await window.text('table'), /#1/);

  // Extra time can be paused once the contest's own time is over.
  await window.click('Teams');
  await window.click('Edit: Owls');
  await window.fill('Extra time', '1:00');
  await window.click('Save');
  await window.click('Overview');
  await window.click('End now');
  await window.click('End contest');
  await window.shows(/Teams with extra time are still playing/);
  await window.click('Pause');
  await window.click('Pause now');
  await becomes(owls.phase, 'paused');
  await window.click('Resume');
  await becomes(owls.phase, 'running');
});

test('the window asks before it shows a secret team, by an edit or by reopening', async (t) => {
  const { window, owls } = await openContest(t);
  await startAndSubmit(window, owls);
  await saveRanking(window, 'secret');
  await becomes(owls.isListed, false);
  await window.shows(/Secret/, 'table');
  await saveRanking(window, 'ranked');
  await window.shows(/would show 1 verdict/, 'dialog');
  assert.equal(await owls.isListed(), false);
  await window.click('Save and reveal');
  await becomes(owls.isListed, true);

  await saveRanking(window, 'secret');
  await becomes(owls.isListed, false);
  await window.click('Overview');
  await window.click('End now');
  await window.click('End contest');
  await becomes(owls.phase, 'ended');
  await window.click('Results');
  await window.click('Finalize');
  await window.shows(/Make the results final/, 'dialog');
  await window.click('Finalize');
  await window.shows(/Final since/);
  await saveRanking(window, 'ranked');
  await window.click('Results');
  await window.click('Reopen');
  await window.shows(/would show 1 verdict/, 'dialog');
  assert.equal(await owls.isListed(), false);
  await window.click('Reopen');
  await becomes(owls.isListed, true);
});

test('a head judge signs rulings, files questions, freezes the board and disables a team', async (t) => {
  const { window, owls } = await openContest(t);
  await window.click('Contest settings');
  await window.fill('Further subjects of questions', 'SysOps, Operations');
  await window.click('Ask for a password to set a verdict by hand');
  await window.click('Save settings');
  await window.shows(/Saved/);
  await startAndSubmit(window, owls);

  await window.click('Change length…');
  await window.click('Freeze from now');
  await window.click('Change length');
  await window.shows(/4:5\d:\d\d/, 'dl');

  await window.click('Submissions');
  await window.click('Submission 1');
  await window.click('Set the verdict…');
  await window.fill('Reason', 'Appeal');
  await window.fill('Username', 'head');
  await window.fill('Password', 'guess');
  await window.click('Set verdict');
  await window.shows(/password is wrong/, 'dialog');
  await window.fill('Password', 'gavel');
  await window.click('Set verdict');
  await becomes(owls.score, 100);

  await owls.ask('SysOps');
  await window.click('Clarifications');
  await window.click('Change the subject');
  await window.choose('Subject', '#Operations');
  await window.click('Save');
  await becomes(async () => (await owls.question()).category, 'Operations');
  // The news of the question may lie over these.
  await window.run(() => {
    document.querySelector('main summary').click();
    document.querySelectorAll('main details input')[1].click();
  });
  await window.shows(/Hidden by the filter: 1/);

  await window.click('Teams');
  await window.click('Disable: Owls');
  await window.click('Disable');
  await becomes(owls.status, 403);
  await window.click('Enable: Owls');
  await becomes(owls.status, 200);
});
