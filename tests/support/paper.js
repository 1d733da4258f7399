// An event with much to print, and checks that what was printed is whole.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { copyFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PAPERS } from './cups.js';
import { eventually, podium, sample } from './podium.js';

const numbers = (count) => Array.from({ length: count }, (_, index) => index + 1);
export const marks = (word, count) => numbers(count).map((it) => `${word}${it}z`);

/** A centimetre. */
const MARGIN_POINTS = 28;

/** Enough for some to meet the end of a page. */
const SHORT_SAMPLES = 12;

/** More than a page draws at once. */
export const TEAMS = 160;
const teamName = (number) =>
  `Club${number}z${number % 9 === 0 ? ' of the Very Long Name That Needs a Second Line' : ''}`;
export const INDENTED = '  if a:\n\tb  c \n\n\td\n';
const PRINTOUT = marks('line', 150)
  .map((it, index) => `\t${it}${index % 20 === 0 ? ' = wide'.repeat(30) : ''}`)
  .join('\n');

/**
 * Adds four problems, of which one fills several pages and one is a PDF. Returns the path of a roster
 * whose heading for the names is not a known one.
 */
export function fillEvent(folder, scratch) {
  const long = join(scratch, 'long');
  cpSync(sample('hello'), long, { recursive: true });
  const paragraphs = marks('para', 30).map((it) => `${'Some words, and $x^2$. '.repeat(9)}${it}`);
  const link = 'See [the rules](https://example.org/rules).';
  writeFileSync(join(long, 'problem_statement/problem.en.md'), [link, ...paragraphs].join('\n\n'));
  for (const name of ['8.in', '8.ans']) writeFileSync(join(long, 'data/sample', name), INDENTED);
  writeFileSync(join(long, 'data/sample/9.in'), `${marks('sample', 90).join('\n')}\n`);
  writeFileSync(join(long, 'data/sample/9.ans'), `${marks('wide', 40).join(' ')}\n`);
  for (const number of numbers(SHORT_SAMPLES)) {
    const name = join(long, `data/sample/s${number}`);
    writeFileSync(`${name}.in`, `${marks(`short${number}line`, 5 + number).join('\n')}\n`);
    writeFileSync(`${name}.ans`, '0\n');
  }
  podium(['import', folder, long, ...['corridor', 'printers', 'pizza'].map(sample)]);
  const rows = numbers(TEAMS).map((it) => `${teamName(it)},School ${it % 7},A${it}`);
  writeFileSync(join(scratch, 'many.csv'), ['Naam,school,seat', ...rows].join('\n'));
  return join(scratch, 'many.csv');
}

export async function sendPrintout(url, login) {
  const response = await fetch(`${url}/api/v1/contests/main/printouts`, {
    method: 'POST',
    headers: {
      authorization: `Basic ${btoa(login.join(':'))}`,
      'content-type': 'application/json',
    },
    body: JSON.stringify({ name: 'a.c', text: PRINTOUT }),
  });
  assert.ok(response.ok, await response.text());
  return true;
}

/** The text of each page. `PODIUM_TEST_PAGES` names a folder that gets a copy, to look at. */
export function pagesOf(path, name, paper) {
  const { PODIUM_TEST_PAGES: copies } = process.env;
  if (copies) copyFileSync(path, join(copies, `${name}-${paper}.pdf`));
  const read = (command, ...args) => execFileSync(command, args, { encoding: 'utf8' });
  const size = read('pdfinfo', path).match(/Page size: +([\d.]+) x ([\d.]+)/);
  for (const [side, points] of PAPERS[paper].entries())
    assert.ok(Math.abs(size[side + 1] - points) < 2, `${size[0]} is not ${paper}`);
  const words = read('pdftotext', '-bbox', path, '-');
  for (const [side, axis] of ['x', 'y'].entries()) {
    const places = words.matchAll(new RegExp(`${axis}M(?:in|ax)="(.+?)"`, 'g'));
    const fromEdges = [...places].map(([, at]) => Math.min(at, PAPERS[paper][side] - at));
    assert.ok(Math.min(...fromEdges) > MARGIN_POINTS, `${name} has text in its margins`);
  }
  return read('pdftotext', '-raw', path, '-').split('\f').slice(0, -1);
}

/** The page that has the word. A line that is cut through is on two. */
export function pageOf(pages, word) {
  const found = pages.flatMap((text, index) => (text.split(/\s+/).includes(word) ? [index] : []));
  assert.equal(found.length, 1, `${word} is on the pages [${found}]`);
  return found[0];
}

const inOrder = (pages, pattern) => pages.join(' ').match(pattern);

/** `logins` are pairs of a username and a password. */
export function checkSlips(pages, logins) {
  assert.equal(logins.length, TEAMS);
  for (const [index, [username, password]] of logins.entries()) {
    const parts = [`A${index + 1}`, `Club${index + 1}z`, username, password];
    assert.equal(new Set(parts.map((it) => pageOf(pages, it))).size, 1, `${username} is split`);
  }
  assert.deepEqual(inOrder(pages, /Club\d+z/g), marks('Club', TEAMS));
}

export function checkStatement(pages) {
  for (const number of numbers(SHORT_SAMPLES)) {
    const [first, last] = [1, 5 + number].map((it) => pageOf(pages, `short${number}line${it}z`));
    assert.equal(first, last, `sample ${number} is split`);
  }
  for (const word of [...marks('para', 30), ...marks('sample', 90), ...marks('wide', 40)])
    pageOf(pages, word);
}

export function checkBooklet(pages) {
  assert.match(pages[0], /4 problems[^]*Do not open[^]*Corridor[^]*Print Run/);
  checkStatement(pages);
  assert.match(pages[1], /https:\/\/example\.org\/rules/);
  const starts = pages.slice(1).filter((it) => /Time limit/.test(it));
  assert.equal(starts.length, 4);
  for (const page of starts) assert.doesNotMatch(page.split('Time limit')[0], /Sample/);
  assert.doesNotMatch(pages.join(), /Loading|cannot be drawn/);
}

export function checkBoard(pages) {
  for (const word of marks('Club', TEAMS)) pageOf(pages, word);
  for (const page of pages) assert.match(page.split('Club')[0], /Rank\s+Team/);
}

export function checkPrintout(pages) {
  for (const word of marks('line', 150)) pageOf(pages, word);
  assert.equal(inOrder(pages, /wide/g).length, 8 * 30);
}

/** The page numbers of the pictures that are at least as wide as a drawn page of a PDF. */
export const largePictures = (path) =>
  execFileSync('pdfimages', ['-list', path], { encoding: 'utf8' })
    .split('\n')
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , type, width]) => type === 'image' && width > 1000)
    .map(([page]) => Number(page));

/* Runs in the page. */
export const shownLogins = () =>
  [...document.querySelectorAll('.slips dl')].map((it) =>
    [...it.querySelectorAll('dd')].map((value) => value.textContent),
  );

/** The desktop window's ways to paper and to files. */
export function printersOf(window, desktop, cups) {
  /** Returns the file's path, once its content `isWhole`. */
  async function saveAs(title, name, isWhole) {
    const path = join(desktop.home, name);
    await desktop.choosePath(title, path);
    await eventually(`the whole of ${name}`, () => isWhole(readFileSync(path)));
    return path;
  }
  const isIdle = () => window.run(() => !document.querySelector('.button .spin'));
  async function savePdf(name) {
    await window.click('Save as PDF');
    const path = await saveAs('Save as PDF', `${name}.pdf`, (it) => it.includes('%%EOF'));
    await window.until('the button', isIdle);
    return pagesOf(path, `window-${name}`, 'A4');
  }
  /** The dialog ignores its Print button until it has heard from the printer. */
  async function acceptPrinting(name) {
    await desktop.focus('Print');
    await eventually('the print dialog to close', () => {
      if (desktop.find('Print')) desktop.run('xdotool', 'key', 'alt+p', 'sleep', 0.3);
      return !desktop.find('Print');
    });
    return pagesOf(await cups.nextJob(), `window-${name}`, 'Letter');
  }
  return { saveAs, isIdle, savePdf, acceptPrinting };
}
