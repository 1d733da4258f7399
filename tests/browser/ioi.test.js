// A whole IOI contest in the browser, from roster to export.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import {
  confirm,
  download,
  hostEvent,
  openSection,
  press,
  sees,
  showsStandings,
  signInFromSlip,
  submit,
} from '../support/event.js';
import { sample } from '../support/podium.js';

test('an IOI contest runs from roster to export', async (test) => {
  const event = await hostEvent(test);
  const admin = await event.signInAs('admin', { viewport: { width: 1280, height: 800 } });

  await openSection(admin, 'Contest settings');
  await admin.getByLabel('Ranking').selectOption('IOI: points');
  await admin.getByLabel('Feedback').selectOption('groups');
  await admin.getByLabel('Frozen for the last').fill('0:00');
  await press(admin, 'Save settings');
  await sees(admin, 'Saved');
  await openSection(admin, 'Problems');
  await press(admin, 'Add problems');
  await admin.getByLabel('Path of a package').fill(sample('backpack'));
  await confirm(admin, 'Import');
  await sees(admin, '14 tests');
  await checkAccessible(admin);
  await openSection(admin, 'Teams');
  await press(admin, 'Add teams');
  await admin.getByRole('tab', { name: 'Paste rows' }).click();
  await admin.getByLabel('Rows', { exact: true }).fill('Ada\nAda');
  await sees(admin.getByRole('alert'), 'row 2');
  await admin.getByLabel('Rows', { exact: true }).fill('Ada\n=Bea');
  await confirm(admin, 'Add 2 teams');
  await admin.getByRole('heading', { name: '=Bea' }).waitFor();
  const ada = await signInFromSlip(event, admin, 'Ada');
  const bea = await signInFromSlip(event, admin, '=Bea');
  await openSection(admin, 'Overview');
  await checkAccessible(admin);
  await press(admin, 'Start contest');
  await confirm(admin, 'Start now');

  // This solution passes only the second subtask.
  await submit(ada, 'School Trip', 'backpack/run_time_error/by_weight.py', '30/100');
  await ada.getByRole('link', { name: /^Submission to A/ }).click();
  await sees(ada.getByRole('row', { name: /2-light/ }), '30/30');
  await checkAccessible(ada);
  await submit(bea, 'School Trip', 'backpack/run_time_error/by_weight.py', '30/100');
  await submit(bea, 'School Trip', 'backpack/accepted/by_joy.py', '100/100');
  await openSection(ada, 'Scoreboard');
  await showsStandings(ada, ['1 =Bea 100', '2 Ada 30']);
  await checkAccessible(ada);

  // New points change nothing until their rejudge is applied. Undoing it restores the old scores.
  await openSection(admin, 'Problems');
  await admin.getByRole('link', { name: 'School Trip' }).last().click();
  await admin.getByRole('tab', { name: 'Scoring' }).click();
  for (const [group, points] of [
    ['secret/2-light', '45'],
    ['secret/3-all', '35'],
  ]) {
    await admin
      .getByRole('group', { name: group })
      .getByLabel('Points', { exact: true })
      .fill(points);
  }
  await press(admin, 'Save');
  await sees(admin, '3 verdicts came from an earlier version');
  await press(admin, 'Rejudge');
  await sees(admin, '3 submissions will be judged again');
  await confirm(admin, 'Start rejudge');
  await sees(admin, 'Ready to apply');
  await sees(admin.getByRole('table', { name: 'Changes on the scoreboard' }), '30 → 45');
  await checkAccessible(admin);
  await showsStandings(ada, ['1 =Bea 100', '2 Ada 30']);
  await press(admin, 'Apply');
  await showsStandings(ada, ['1 =Bea 100', '2 Ada 45']);
  await press(admin, 'Undo');
  await confirm(admin, 'Undo');
  await showsStandings(ada, ['1 =Bea 100', '2 Ada 30']);

  await openSection(admin, 'Overview');
  await press(admin, 'End now');
  await confirm(admin, 'End contest');
  await sees(ada, 'These results are not final yet');
  await openSection(admin, 'Statistics');
  await sees(admin.getByRole('row', { name: /School Trip/ }), '65');
  await checkAccessible(admin);
  await openSection(admin, 'Similarity');
  await sees(admin.getByRole('table', { name: 'Similarity' }), '100%');
  await checkAccessible(admin);
  await admin.getByRole('link', { name: 'Compare submissions 1 and 2' }).click();
  await sees(admin, 'shared passage');
  await checkAccessible(admin);

  await openSection(admin, 'Results');
  await press(admin, 'Finalize');
  await confirm(admin, 'Finalize');
  await sees(ada, 'These results are final');
  assert.match(await download(admin, 'standings.csv'), /'=Bea.*,100[^]*Ada.*,30/);
});
