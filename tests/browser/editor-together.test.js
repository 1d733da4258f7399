// Two judges edit one problem, on a network that fails.

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import {
  editProblem,
  grouping,
  importDouble,
  MAIN,
  openTab,
  saving,
  viewOf,
} from '../support/editor.js';
import { button, callApi, confirm, hostEvent, press, sees } from '../support/event.js';
import { eventually, temporaryFolder } from '../support/podium.js';

const holds = (field, value) =>
  eventually(`the value ${value}`, async () => (await field.inputValue()) === value);

test('two judges edit one problem', async (suite) => {
  const event = await hostEvent(suite);
  const [ana, ben] = [await event.signInAs('admin'), await event.signInAs('admin')];
  await importDouble(ana, join(temporaryFolder(suite), 'double'));
  const content = async () => (await viewOf(ben, 'double')).content;
  const text = async (blob) => (await callApi(ben, 'GET', `/blobs/${blob}/text`)).text;
  const openBoth = (tab) => Promise.all([ana, ben].map((it) => openTab(it, 'double', tab)));
  const save = (page) => saving(page, () => press(page, 'Save'));

  await suite.test(
    'a statement outlives a saved limit, a language switch and a reload',
    async () => {
      await openTab(ana, 'double', 'statement');
      await sees(ana.getByRole('main'), 'The problem has no statement');
      await press(ana, 'Edit the statement');
      const field = ana.getByLabel('Text', { exact: true });
      await field.fill('Double it.');
      await openTab(ben, 'double', 'limits');
      await ben.getByLabel('Time limit').fill('3');
      await save(ben);
      await ana.getByText('states no limits').waitFor({ state: 'detached' });
      await ana.getByLabel('Language code').fill('es');
      await field.fill('Duplícalo. ![](mapa.png)');
      await checkAccessible(ana);
      await ana.reload();
      await press(ana, 'Edit the statement');
      await holds(field, 'Double it.');
      await confirm(ana, 'Save');

      const { statements, limits } = await content();
      const texts = await Promise.all(statements.map((it) => text(it.source.blob)));
      assert.deepEqual(texts, ['Double it.\n', 'Duplícalo. ![](mapa.png)\n']);
      assert.equal(limits.time_ms, 3000);
      await sees(ana.getByRole('tabpanel'), 'Double it.');
      await sees(ben.getByRole('main'), 'the picture mapa.png is left out');
      assert.equal(await ben.getByText('The problem has no statement').count(), 0);
    },
  );

  await suite.test('different limits both stay, and the same limit shows both sides', async () => {
    await openBoth('limits');
    await ana.getByLabel('Memory limit').fill('100');
    await ana.getByLabel('Time limit').fill('4');
    await ben.getByLabel('Output limit').fill('10');
    await ben.getByLabel('Time limit').fill('5');
    await save(ben);
    const conflict = ana.getByRole('group', { name: 'Time limit' });
    await sees(conflict, '4 s');
    await sees(conflict, '5 s');
    assert.ok(await button(ana, 'Save').isDisabled());
    await press(conflict, 'Keep mine');
    await save(ana);
    const { time_ms, memory_bytes, output_bytes } = (await content()).limits;
    assert.deepEqual([time_ms, memory_bytes, output_bytes], [4000, 100 << 20, 10 << 20]);
  });

  await suite.test('saving one card leaves what is typed in another', async () => {
    await openTab(ana, 'double', 'stages');
    const card = (name) => ana.getByRole('region', { name, exact: true });
    await ana.getByLabel('A solution uses').selectOption('files');
    await card('Compiling').getByLabel('C', { exact: true }).check();
    await saving(ana, () => press(card('Compiling'), 'Save'));
    await saving(ana, () => press(card('Running'), 'Save'));
    const { prepare, run } = await content();
    assert.deepEqual([prepare.languages, run.mode.kind], [['c'], 'files']);
  });

  await suite.test('settings keep a pause that came while they were open', async () => {
    await openBoth('general');
    await ana.getByLabel('Label', { exact: true }).fill('Z');
    await ana.getByLabel('Name', { exact: true }).fill('Twice');
    await press(ben, 'Pause judging');
    await button(ben, 'Resume judging').waitFor();
    await save(ana);
    const [{ name, jury }] = await callApi(ben, 'GET', `${MAIN}/problems`);
    assert.deepEqual([name, jury.settings.label, jury.settings.is_paused], ['Twice', 'Z', true]);
  });

  await suite.test('edits land on the right test when an earlier one is removed', async () => {
    await editProblem(ben, 'double', grouping({ small: [0, 1], large: [2] }));
    await openTab(ana, 'double', 'scoring');
    await ana
      .getByRole('group', { name: 'small' })
      .getByLabel('Points', { exact: true })
      .fill('20');
    await ana.goto(new URL('#/jury/problems/double?tab=tests&test=3', ana.url()).href);
    await ana.getByRole('textbox', { name: 'Answer' }).fill('7');
    await editProblem(ben, 'double', { kind: 'remove_test', index: 0 });
    await confirm(ana, 'Save');
    await ana.getByRole('tab', { name: 'Scoring' }).click();
    await save(ana);
    const { tests, scoring } = await content();
    assert.deepEqual(await Promise.all(tests.map((it) => text(it.answer))), ['4\n', '7\n']);
    const [{ points, members }] = scoring.groups;
    assert.deepEqual([points, members.map((it) => it.test.test)], [20, [0]]);
  });

  await suite.test(
    'a test is added once when its request, and then its reply, is lost',
    async () => {
      await openTab(ana, 'double', 'tests');
      const losses = ['request', 'reply'];
      await ana.route('**/content', async (route) => {
        const request = route.request();
        const loss = request.method() === 'POST' && losses.shift();
        if (!loss) return route.continue();
        if (loss === 'reply') {
          const headers = { ...(await request.allHeaders()), origin: event.local };
          await route.fetch({ url: event.local + new URL(request.url()).pathname, headers });
        }
        return route.abort();
      });
      await press(ana, 'Add a test');
      await ana.getByRole('textbox', { name: 'Input' }).fill('21');
      await ana.getByRole('textbox', { name: 'Answer' }).fill('42');
      const dialog = ana.getByRole('dialog');
      for (const left of [1, 0]) {
        await press(dialog, 'Save');
        await eventually('the loss', () => losses.length === left);
        await dialog.getByRole('alert').waitFor();
      }
      await sees(ana, '3 tests');
      await confirm(ana, 'Save');
      const { tests } = await content();
      assert.deepEqual(await Promise.all(tests.map((it) => text(it.input))), [
        '2\n',
        '3\n',
        '21\n',
      ]);
    },
  );

  await suite.test('a judge is told when the open problem is removed', async () => {
    await openTab(ana, 'double', 'general');
    await ana.getByLabel('Label', { exact: true }).fill('Y');
    await callApi(ben, 'DELETE', `${MAIN}/problems/double`);
    await sees(ana.getByRole('alert'), 'There is no problem');
  });
});
