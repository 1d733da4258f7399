// The contestant site on a phone, on a failing network and with a wrong clock.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { signIn } from '../support/browser.js';
import {
  callApi,
  button,
  hostEvent,
  openSection,
  PASSWORD,
  PHONE,
  press,
  sees,
} from '../support/event.js';
import { eventually } from '../support/podium.js';

const GREETING = 'print(f"Hello, {input()}!")';
const [MINUTE, HOUR] = [60_000, 3_600_000];

test('a contestant', async (suite) => {
  const event = await hostEvent(suite, {
    problems: ['hello'],
    teams: ['ada', 'bea', 'cal', 'dov', 'eli'],
  });
  suite.afterEach(event.closePages);

  await suite.test('gets a first page of under 150 KB, on plain HTTP', async () => {
    const page = await event.open();
    await signIn(page, 'ada', PASSWORD);
    await page.getByRole('link', { name: 'Hello, Contest!' }).waitFor();
    const sizes = await page.evaluate(async () => {
      await document.fonts.ready;
      return performance.getEntries().map((entry) => entry.encodedBodySize ?? 0);
    });
    const bytes = sizes.reduce((sum, size) => sum + size);
    assert.ok(bytes > 50_000 && bytes < 150_000, `${bytes} bytes`);
    assert.equal(await page.evaluate(() => isSecureContext), false);
  });

  await suite.test(
    'on a phone loses no code, and submits once, when the network drops',
    async () => {
      const page = await event.signInAs('bea', PHONE);
      await page.getByRole('link', { name: 'Hello, Contest!' }).click();
      const editor = page.getByRole('textbox', { name: 'Source code' });
      await editor.fill(GREETING);
      await page.reload();
      await sees(editor, GREETING);
      await checkAccessible(page);

      // First the upload is lost. Then the upload arrives, but the response is lost.
      let loses = 'upload';
      const statuses = [];
      await page.route('**/submissions', async (route) => {
        const request = route.request();
        if (!loses || request.method() !== 'POST') return route.continue();
        if (loses === 'answer') {
          const headers = { ...(await request.allHeaders()), origin: event.local };
          const url = event.local + new URL(request.url()).pathname;
          statuses.push((await route.fetch({ url, headers })).status());
        }
        return route.abort();
      });
      await press(page, 'Submit');
      await sees(page, 'Not sent yet');
      loses = 'answer';
      await eventually('the upload to be repeated', () => statuses.length >= 2);
      loses = undefined;
      await sees(page, 'Submitted to problem A');
      await sees(page.getByRole('table', { name: 'Submissions' }), 'Accepted');

      assert.deepEqual(statuses.slice(0, 2), [201, 200]);
      assert.equal((await callApi(page, 'GET', '/contests/main/submissions')).total, 1);
      await sees(editor, GREETING);
    },
  );

  await suite.test('sees a lost connection, and then what was missed', async () => {
    const [page, admin] = [await event.open(), await event.signInAs('admin')];
    let [isDown, socket] = [false];
    await page.routeWebSocket('**/live', (opened) =>
      isDown ? opened.close() : (socket = opened).connectToServer(),
    );
    await page.reload();
    await signIn(page, 'cal', PASSWORD);
    await openSection(page, 'Clarifications');
    isDown = true;
    await socket.close();
    await sees(page, 'The connection is lost');
    await callApi(admin, 'POST', '/contests/main/clarifications', { text: 'Said meanwhile.' });
    isDown = false;
    await sees(page, 'Said meanwhile.');
    await page.getByText('The connection is lost').waitFor({ state: 'detached' });
  });

  await suite.test('whose browser speaks Spanish is answered in Spanish', async () => {
    const page = await event.open({ locale: 'es-MX' });
    await page.getByLabel('Usuario').fill('dov');
    await page.getByLabel('Contraseña').fill('otra');
    await press(page, 'Iniciar sesión');
    await sees(page, 'El usuario o la contraseña no son correctos');
    await page.getByLabel('Contraseña').fill(PASSWORD);
    await press(page, 'Iniciar sesión');
    await page.getByRole('link', { name: 'Hello, Contest!' }).click();
    await page.getByRole('textbox', { name: 'Código fuente' }).fill('print("Hola")');
    await press(page, 'Enviar');
    await sees(page, 'Respuesta incorrecta');
    assert.equal(await page.locator('html').getAttribute('lang'), 'es');
    await checkAccessible(page);

    await press(page, 'Menú del equipo: dov');
    await page.getByLabel('Idioma de este sitio').selectOption('English');
    await page.reload();
    await button(page, 'Submit').waitFor();
  });

  await suite.test(
    'whose clock is wrong, and whose computer slept, follows the server',
    async () => {
      const admin = await event.signInAs('admin');
      const plan = (start) =>
        callApi(admin, 'POST', '/contests/later/clock', { action: 'plan', start });
      const serverNow = async () => (await callApi(admin, 'GET', '/session')).now;
      await callApi(admin, 'POST', '/contests', {
        id: 'later',
        name: 'Later',
        duration: HOUR,
        freeze: 0,
        teams_from: 'main',
      });
      const start = (await serverNow()) + HOUR;
      await plan(start);

      const page = await event.open();
      await page.addInitScript((wrongBy) => {
        const [wall, monotonic] = [Date.now, performance.now.bind(performance)];
        window.slept = 0;
        Date.now = () => wall() + wrongBy;
        // The monotonic clock stands still while a computer sleeps, and so falls behind.
        performance.now = () => monotonic() - window.slept;
      }, 3 * HOUR);
      await page.reload();
      await signIn(page, 'ada', PASSWORD);
      await press(page, 'Team menu: ada');
      await page.getByLabel('Contest', { exact: true }).selectOption('Later');
      const agrees = async () => {
        const shown = await page.getByRole('timer').first().innerText();
        const [hours, minutes, seconds] = shown
          .match(/Starts in\s+(\d+):(\d+):(\d+)/)
          .slice(1)
          .map(Number);
        return (
          Math.abs(
            hours * HOUR + minutes * MINUTE + seconds * 1000 - (start - (await serverNow())),
          ) < 5000
        );
      };
      await eventually('the countdown to agree', agrees);
      await checkAccessible(page);
      await page.evaluate(async (slept) => {
        window.slept = slept;
        await new Promise((resolve) => setTimeout(resolve, 300));
      }, 10 * MINUTE);
      await eventually('the countdown to agree again', agrees);

      await eventually(
        'a start in the near future',
        async () => (await plan((await serverNow()) + 1500)) === '',
      );
      await sees(page, 'The jury has not added problems yet');
      await sees(page.getByRole('timer'), 'Time left');
    },
  );

  await suite.test("sees code coloured as its language's row says", async () => {
    const page = await event.signInAs('eli');
    await page.getByRole('link', { name: 'Hello, Contest!' }).click();
    const editor = page.getByRole('textbox', { name: 'Source code' });
    await editor.fill(`${GREETING} # done`);
    // Only Python's syntax makes one token of this comment.
    await editor.locator('span').getByText('# done', { exact: true }).waitFor();
    await press(page, 'Submit');
    await sees(page, 'Submitted to problem A');
    const [submission] = (await callApi(page, 'GET', '/contests/main/submissions')).submissions;
    await page.goto(page.url().replace(/problems.*/, `submissions/${submission.id}`));
    await page.locator('.source').getByText('# done', { exact: true }).waitFor();
  });
});
