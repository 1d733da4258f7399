// What a team sends is what it meant to send, once, whatever the network and its fingers do.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { BROWSER, signIn } from '../support/browser.js';
import {
  adminOf,
  editorOf,
  goTo,
  GREETING,
  hasTitle,
  historyOf,
  isOnScreen,
  replaceCode,
  rowOf,
} from '../support/contestant.js';
import { button, callApi, hostEvent, PASSWORD, PHONE, press, sees } from '../support/event.js';
import { eventually, temporaryFolder } from '../support/podium.js';
import { startRelay } from '../support/relay.js';

const file = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

test('a team that is sending', async (suite) => {
  const event = await hostEvent(suite, {
    problems: ['hello', 'corridor', 'printers'],
    teams: ['ada', 'bea', 'cal', 'dov', 'eli', 'fay', 'gus'],
  });
  const admin = adminOf(event);
  const network = await startRelay(suite, event.local);
  suite.afterEach(async () => {
    await event.closePages();
    network.restore();
  });

  async function atHello(team, options) {
    const page = await event.signInAs(team, { ...options, url: network.url });
    await page.getByRole('link', { name: 'Hello, Contest!' }).click();
    await editorOf(page).fill(GREETING);
    return page;
  }

  await suite.test('never sends the old contents of a file that it has mended', async () => {
    const path = join(temporaryFolder(suite), 'mine.py');
    const page = await atHello('ada');
    const choose = () => page.getByLabel('Choose files').setInputFiles(path);
    writeFileSync(path, 'print("Hi")');
    await choose();
    await goTo(page, 'help');
    await sees(page, 'Verdicts');
    await goTo(page, 'problems/hello');
    await press(page, 'Run on the samples');
    await sees(page.getByRole('dialog'), 'Wrong answer');
    await press(page, 'Close');

    writeFileSync(path, `${GREETING} # mended`);
    await press(page, 'Submit');
    // Firefox reads the file again. Chromium lets a page read it only as it was when chosen.
    if (BROWSER === 'chromium') {
      await sees(page.getByRole('alert'), 'mine.py has changed on the disk');
      await choose();
      await press(page, 'Submit');
    }
    await sees(historyOf(page), 'Accepted');
    assert.equal((await admin.submissionsOf('ada')).length, 1);

    // A reload ends the access to a file. The typed code must not go in its place.
    await editorOf(page).waitFor();
    await choose();
    await sees(page, 'mine.py');
    await page.reload();
    await sees(page, 'Choose it again');
    await press(page, 'Submit');
    await sees(page.getByRole('alert'), 'Choose the file again');
    await checkAccessible(page);
    assert.equal((await admin.submissionsOf('ada')).length, 1);
  });

  await suite.test('on a phone sends once when the network is cut during the send', async () => {
    const page = await atHello('bea', PHONE);
    await page.reload();
    await sees(editorOf(page), GREETING);
    await checkAccessible(page);
    network.loses = 'upload';
    await press(page, 'Submit');
    await isOnScreen(page.getByText('Not sent yet'));
    network.loses = 'reply';
    await eventually('the upload to be repeated', () => network.statuses.length >= 2);
    network.restore();
    await sees(page, 'Submitted to problem A');
    await sees(historyOf(page), 'Accepted');
    assert.equal((await admin.submissionsOf('bea')).length, 1);
    await sees(editorOf(page), GREETING);
  });

  await suite.test(
    'has it sent once after an outage, a pause, a reload and a second tab',
    async () => {
      const page = await atHello('cal');
      network.cut();
      await press(page, 'Submit');
      await goTo(page, 'problems');
      await sees(rowOf(page, 'Hello'), 'Waiting to be sent');
      assert.doesNotMatch(await rowOf(page, 'Hello').innerText(), /Not tried/);
      await admin.clock('pause');
      network.restore();
      await sees(page, 'It is sent as soon as the contest resumes');
      await page.reload();
      const second = await page.context().newPage();
      await second.goto(`${network.url}/#/help`);
      for (const tab of [page, second]) await sees(tab, 'Problem A: your submission is waiting');
      await checkAccessible(second);

      await admin.clock('resume');
      await sees(rowOf(page, 'Hello'), 'Accepted');
      await second.getByText('your submission is waiting').waitFor({ state: 'detached' });
      assert.equal((await admin.submissionsOf('cal')).length, 1);
    },
  );

  await suite.test('is told on any page when a waiting submission is refused', async () => {
    const page = await atHello('dov');
    network.loses = 'upload';
    await press(page, 'Submit');
    await sees(page, 'Not sent yet');
    await goTo(page, 'help');
    await admin.set({ languages: ['c'] });
    network.restore();
    await sees(page.getByRole('alert'), 'is not allowed for this problem');
    await admin.set({ languages: [] });
    await page.reload();
    await sees(page.getByRole('alert'), 'Problem A: your submission was refused');
    await hasTitle(page, /^\(1\) Help/);
    await press(page.getByRole('alert'), 'Dismiss');
    await hasTitle(page, /^Help/);
  });

  await suite.test('does not have it sent as the next user of the browser', async () => {
    const page = await atHello('eli');
    async function signOut(team) {
      await press(page, `Team menu: ${team}`);
      await press(page, 'Sign out');
    }
    network.loses = 'upload';
    await press(page, 'Submit');
    await sees(page, 'Not sent yet');
    await signOut('eli');
    await press(page.getByRole('dialog', { name: 'Sign out before' }), 'Sign out');
    await page.getByLabel('Username').waitFor();
    network.restore();
    await signIn(page, 'fay', PASSWORD);
    await sees(page, 'Type or paste your code');
    await signOut('fay');
    await page.getByLabel('Username').waitFor();
    assert.deepEqual(await admin.submissionsOf('eli'), []);
    await signIn(page, 'eli', PASSWORD);
    await sees(historyOf(page), 'Accepted');
    assert.deepEqual(await admin.submissionsOf('fay'), []);
  });

  await suite.test('sends once for a double click, and once for a held Ctrl+Enter', async () => {
    const page = await atHello('fay', { viewport: { width: 1366, height: 650 } });
    const outcome = page.getByRole('status').filter({ hasText: 'Submitted to problem A' });
    await button(page, 'Submit').dblclick();
    await outcome.waitFor();
    // On a fast network the second click comes after the reply, when the button is no longer busy.
    await button(page, 'Submit').dispatchEvent('click', { detail: 2 });
    await isOnScreen(outcome.getByText('Accepted'));

    await replaceCode(page, 'print("Hi")');
    await page.keyboard.down('Control');
    await page.keyboard.down('Enter');
    await sees(outcome, 'Wrong answer');
    await page.keyboard.down('Enter');
    await page.keyboard.up('Enter');
    await page.keyboard.up('Control');

    // Code from a submission keeps its language only until other code replaces it.
    await outcome.getByRole('link').click();
    await press(page, 'Open in the editor');
    await replaceCode(page, '#include <stdio.h>\nint main(void) { return 1; }');
    await press(page, 'Submit');
    await sees(outcome, 'Run-time error');
    const verdicts = (await admin.submissionsOf('fay')).map((it) => it.verdict);
    assert.deepEqual(verdicts, ['RTE', 'WA', 'AC']);
  });

  await suite.test('tries its named main file, and can leave a slow trial', async () => {
    const page = await atHello('gus');
    let release;
    network.holds = new Promise((resolve) => (release = resolve));
    await press(page, 'Run on the samples');
    await sees(page.getByRole('dialog'), 'Running');
    await page.keyboard.press('Escape');
    await editorOf(page).click();
    release();
    await button(page, 'See the result').waitFor();
    await page.keyboard.type('#more');
    await sees(editorOf(page), '#more');
    await press(page, 'See the result');
    await sees(page.getByRole('dialog'), 'Accepted');
    await press(page, 'Close');

    const files = [file('main.py', 'print("main")'), file('long.py', 'print("x" * 70000)')];
    await page.getByLabel('Choose files').setInputFiles(files);
    await page.getByLabel('Main file or class').fill('long.py');
    await press(page, 'Run on your own input');
    await press(page, 'Run');
    await sees(page.getByRole('dialog'), 'Your output (only the beginning)');
  });

  await suite.test('keeps its texts, and the statement without the host', async () => {
    await admin.set({ allows_printing: true });
    const page = await event.signInAs('gus', { ...PHONE, url: network.url });
    const fields = [
      ['clarifications', 'Your question', 'Is n even?'],
      ['printing', 'Title', 'notes'],
      ['printing', 'Text to print', 'my notes'],
      ['problems/corridor', 'Your input', '3 4'],
    ];
    async function fieldAt(address, label) {
      await goTo(page, address);
      if (label === 'Your input') await press(page, 'Run on your own input');
      return page.getByRole('textbox', { name: label, exact: true });
    }
    for (const [address, label, text] of fields) await (await fieldAt(address, label)).fill(text);
    await page.reload();
    for (const [address, label, text] of fields) {
      assert.equal(await (await fieldAt(address, label)).inputValue(), text);
    }

    const hasPicture = () => page.locator('.prose img').evaluate((it) => it.naturalWidth > 0);
    await eventually('the picture', hasPicture);
    await page.keyboard.press('Escape');
    await goTo(page, 'problems/printers');
    const pdf = await page.getByRole('link', { name: 'Open the PDF' }).getAttribute('href');
    const readPdf = () =>
      page.evaluate(async (url) => (await (await fetch(url)).text()).slice(0, 4), pdf);
    await readPdf();
    network.cut();
    await goTo(page, 'help');
    const banner = page.getByText('The connection is lost');
    const menu = await page.getByRole('banner').boundingBox();
    assert.ok((await banner.boundingBox()).y >= menu.y + menu.height);
    await goTo(page, 'problems/corridor');
    await sees(page, 'Sample input 1');
    await eventually('the picture again', hasPicture);
    assert.equal(await readPdf(), '%PDF');
  });

  await suite.test('is told in Spanish why it is refused', async () => {
    const page = await event.open({ locale: 'es-MX' });
    await page.getByLabel('Usuario').fill('gus');
    await page.getByLabel('Contraseña').fill(PASSWORD);
    await press(page, 'Iniciar sesión');
    await page.getByRole('link', { name: 'Hello, Contest!' }).click();
    await page.getByLabel('Elegir archivos').setInputFiles(file('a.py', ''));
    await press(page, 'Enviar');
    await sees(page, 'El envío está vacío');
    for (let number = 1; number <= 10; number++) {
      await callApi(page, 'POST', '/contests/main/clarifications', { text: `¿${number}?` });
    }
    await goTo(page, 'clarifications');
    await page.getByLabel('Tu pregunta').fill('¿11?');
    await press(page, 'Enviar pregunta');
    await sees(page, 'Ya tienes 10 en espera');
  });
});
