// The contestant site on plain HTTP, on a failing network, in Spanish and with a wrong clock.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkAccessible } from '../support/accessibility.js';
import { signIn } from '../support/browser.js';
import { adminOf, GREETING, HOUR, MINUTE } from '../support/contestant.js';
import {
  callApi,
  button,
  hostEvent,
  openSection,
  PASSWORD,
  press,
  sees,
} from '../support/event.js';
import { eventually } from '../support/podium.js';
import { startRelay } from '../support/relay.js';

test('a contestant', async (suite) => {
  const event = await hostEvent(suite, {
    problems: ['hello'],
    teams: ['ada', 'cal', 'dov', 'eli'],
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

  await suite.test('sees a lost connection, and then what was missed', async () => {
    const network = await startRelay(suite, event.local);
    const page = await event.signInAs('cal', { url: network.url });
    await openSection(page, 'Clarifications');
    network.cut();
    await sees(page, 'The connection is lost');
    await adminOf(event).say({ text: 'Said meanwhile.' });
    network.restore();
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
