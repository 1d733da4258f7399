// A class's work to mark and hand back, and checks that its sheets and certificates are whole.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PASSWORD } from './event.js';
import { marks, pageOf } from './paper.js';
import { eventually, podium, sample } from './podium.js';

const LINES = 130;
/** As long as a name and a school can be. */
const LONGEST = `Longz ${'Wolfeschlegelsteinhausen '.repeat(7)}Endz`;
const SCHOOL = `${'Municipal Mathematical Lyceum '.repeat(6)}Schoolz`;
const PUPILS = [
  ['ada', 'Ada', 'Hill School', 'Juniors'],
  ['bea', 'Bea <b>', 'Hill School', 'Seniors'],
  ['cy', LONGEST, SCHOOL, 'Seniors'],
  ['dan', 'Dan', 'Vale School', 'Juniors'],
];

/** Gives the event's only contest a problem and four pupils. */
export function fillClass(folder) {
  const roster = join(dirname(folder), 'class.csv');
  const rows = PUPILS.map((it) => [it[0], ...it, PASSWORD].join(','));
  writeFileSync(roster, ['id,username,name,school,group,password', ...rows].join('\n'));
  podium(['import', folder, sample('backpack')]);
  podium(['teams', 'import', folder, roster]);
}

/** Ada scores 30 with a source of several pages, Bea 100 and Cy 30. Dan sends nothing. */
export async function sitExam(admin) {
  const source = (name) => readFileSync(sample(`backpack/submissions/${name}`), 'utf8');
  const weak = source('run_time_error/by_weight.py');
  const padding = marks('line', LINES).map(
    (it, index) => `# ${it}${index % 25 === 0 ? ' wide'.repeat(40) : ''}`,
  );
  const ids = {};
  for (const [team, text] of [
    ['ada', `${weak}${padding.join('\n')}\n`],
    ['bea', source('accepted/by_joy.py')],
    ['cy', weak],
  ]) {
    const files = [{ name: 'trip.py', data: Buffer.from(text).toString('base64') }];
    const body = { team, problem: 'backpack', files };
    ids[team] = (await admin.call('POST', '/contests/main/submissions', body)).id;
  }
  await eventually('the verdicts', async () => {
    const { submissions } = await admin.call('GET', '/contests/main/submissions');
    return submissions.every((it) => it.verdict);
  });
  return ids;
}

/** `comment` is on a line of Ada's. */
export function checkSheets(pages, comment) {
  for (const word of marks('line', LINES)) pageOf(pages, word);
  assert.equal(pages.join(' ').match(/wide/g).length, Math.ceil(LINES / 25) * 40);
  const starts = pages.filter((it) => /Score: /.test(it));
  assert.deepEqual(
    starts.map((it) => it.split(/\s/)[0]),
    ['Ada', 'Bea', 'Longz'],
  );
  assert.ok(pageOf(pages, comment) < pages.indexOf(starts[1]));
  assert.match(pages[0], /2-light: 30\/30[^]*by hand: -5[^]*Accepted/);
  assert.match(starts[1], /Bea <b>/);
}

export function checkCertificates(pages, signer) {
  assert.equal(pages.length, 3);
  for (const page of pages) assert.match(page, RegExp(`^Certificate of[^]*${signer}\\s*$`));
  assert.match(pages[0], /Bea <b>[^]*Gold medal/);
  assert.equal(new Set(['Longz', 'Endz', 'Schoolz'].map((it) => pageOf(pages, it))).size, 1);
}
