// A round with no network in the real window: points for a plain folder, files in any case, and a
// dropped stick.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';
import { startDesktop } from '../support/desktop.js';
import { writeFiles } from '../support/editor.js';
import { podium } from '../support/podium.js';
import { openWindow, step } from '../support/window.js';

const doubles = (below) => `n = int(input())\nprint(2 * n if n < ${below} else 0)\n`;
const WINDOWS = "open('SUM.OUT', 'w').write(str(2 * int(open('SUM.IN').read())))\n";

test('a teacher grades a stick in the window', async (t) => {
  const desktop = await startDesktop(t);
  const inHome = (path) => join(desktop.home, path);
  for (const n of [1, 2, 3, 4])
    writeFiles(desktop.home, { [`sum/${n}.in`]: `${n}\n`, [`sum/${n}.out`]: `${2 * n}\n` });
  writeFiles(desktop.home, {
    'class.csv': 'name,group\nAna Ruiz,7A\nBo Chen,7A\nCy Dahl,7B\nEva Novak,7B\n',
    'stick/7A/ana_ruiz/SUM.PY': WINDOWS,
    'stick/7A/Bo Chen/summ.py': doubles(4),
    'stick/7B/Eva Nowak/Sum (1).py.txt': doubles(3),
  });
  const event = inHome('exam');
  podium(['new', event]);
  podium(['import', event, inHome('sum')]);
  podium(['teams', 'import', event, inHome('class.csv')]);
  podium(['contests', 'set', event, 'rules=ioi']);
  podium(['problems', 'set', event, 'sum', '--input', 'sum.in', '--output', 'sum.out']);
  const window = await openWindow(t, desktop, [event]);
  const hasScores = (expected) =>
    window.until(`the scores ${expected}`, () => {
      const { teams } = JSON.parse(podium(['standings', event, '--json']));
      return teams.map((it) => `${it.name} ${it.score}`).join() === expected;
    });

  await step(t, 'one click shares the points, and the editor allows any case', async () => {
    await window.shows(/100 points if it passes every test/);
    await window.click('Share the points among the tests');
    await window.shows(/now share 100 points/);
    await window.run(() => void (location.hash = '#/jury/problems/sum?tab=stages'));
    await window.click('Accept these names in any letter case, as Windows does');
    await window.click('Accept standard input and output in place of these files');
    await window.run(() => [...document.forms].at(-1).requestSubmit());
    await window.until('the save', () =>
      /any case, or streams/.test(podium(['problems', 'list', event])),
    );
    await window.click('Problems');
  });

  await step(t, 'a dropped stick is recognized, and graded once confirmed', async () => {
    const isOver = async () => (await window.text()).includes('contestants’ folders');
    await desktop.drop([inHome('stick')], 'exam', isOver);
    await window.shows(/will be added: Eva Nowak/, 'dialog');
    await window.shows(/will be absent: Cy Dahl, Eva Novak/, 'dialog');
    assert.equal(JSON.parse(podium(['teams', 'list', event, '--json'])).length, 4);
    await window.click('Grade');
    await hasScores('Ana Ruiz 100,Eva Nowak 50,Bo Chen 0,Cy Dahl null,Eva Novak null');
  });

  await step(t, 'a file and a folder are assigned by a click each', async () => {
    await window.settles();
    await window.click('Use for sum: 7A/Bo Chen/summ.py');
    await window.shows(/Bo Chen[^\n]*\s+PA\s+75/, 'table');
    await window.settles();
    await window.click('It is Eva Novak (7B, team4): 7B/Eva Nowak');
    await hasScores('Ana Ruiz 100,Bo Chen 75,Eva Novak 50,Cy Dahl null');
    await window.shows(/Cy Dahl[^\n]*\s+Absent/, 'table');
  });

  await step(t, 'collecting again keeps the clicks, and can be stopped and resumed', async () => {
    writeFiles(desktop.home, {
      'stick/7A/Bo Chen/summ.py': `import time\ntime.sleep(1)\n${doubles(2)}`,
    });
    await window.click('Judging');
    await window.click('Pause judging');
    await window.click('Collected folders');
    await window.click('Collect stick again');
    await window.shows(/Replaced\s+1\s+Unchanged\s+2/i, 'dialog');
    await window.click('Grade');
    await window.shows(/Stopped at 2 of 3/);
    await window.click('Resume');
    await hasScores('Ana Ruiz 100,Eva Novak 50,Bo Chen 25,Cy Dahl null');
    await window.click('Scoreboard');
    await window.shows(/Cy Dahl\s+Absent/);
  });
});
