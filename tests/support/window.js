// Drives the desktop app's window through WebKit's WebDriver.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { binary, eventually, start } from './podium.js';

const ELEMENT = 'element-6066-11e4-a52e-4f735466cecf';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/*
 * `findControl` and `textOf` run in the page. While a dialog is open, `findControl` looks only
 * there.
 */
function findControl(name) {
  const scope = [...document.querySelectorAll('dialog[open]')].at(-1) ?? document;
  const controls = [...scope.querySelectorAll('a, button, label')];
  const nameOf = (it) => it.getAttribute('aria-label') ?? it.innerText.trim().split('\n')[0];
  const found = controls.find((it) => nameOf(it) === name && it.getClientRects().length > 0);
  const control = found?.control ?? found;
  control?.scrollIntoView({ block: 'center' });
  return control && !control.disabled && control.ariaBusy !== 'true' ? control : null;
}

function textOf(selector) {
  return [...document.querySelectorAll(selector)].map((it) => it.innerText).join('\n');
}

export async function openWindow(test, desktop, args = []) {
  const port = await freePort();
  const env = { ...desktop.env, TAURI_WEBVIEW_AUTOMATION: 'true' };
  start(test, 'WebKitWebDriver', ['--host=127.0.0.1', `--port=${port}`], { env, stdio: 'inherit' });
  async function callDriver(method, path, body) {
    const request = { method, body: body && JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${port}${path}`, request);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }
  await eventually('the driver', () => callDriver('GET', '/status'));
  const listen = args.includes('--listen') ? [] : ['--listen', '127.0.0.1:0'];
  const app = { binary: binary('podium-desktop'), args: [...listen, ...args] };
  const capabilities = { alwaysMatch: { 'webkitgtk:browserOptions': app } };
  const { sessionId } = await callDriver('POST', '/session', { capabilities });
  const post = (path, body = {}) => callDriver('POST', `/session/${sessionId}${path}`, body);
  const run = (script, ...args) =>
    post('/execute/sync', { script: `return (${script})(...arguments)`, args });
  const text = (selector = 'body') => run(textOf, selector);

  /** Like `eventually`, but a failure includes the window's text. */
  const until = (what, check) =>
    eventually(what, check).catch(async (error) => {
      throw new Error(`${error.message}; the window shows:\n${await text()}`, error);
    });
  const onControl = (name, act) =>
    until(`the control "${name}"`, async () => {
      const control = await run(findControl, name);
      if (control) await act(`/element/${control[ELEMENT]}`);
      return control;
    });

  let clicks = 0;
  return {
    run,
    clicks: () => clicks,
    text,
    until,
    click: (name) => onControl(name, (control) => post(`${control}/click`).then(() => clicks++)),
    fill: (name, value) =>
      onControl(name, async (control) => {
        await post(`${control}/clear`);
        await post(`${control}/value`, { text: value });
      }),
    choose: (name, value) =>
      onControl(name, async (control) => {
        const query = { using: 'css selector', value: `option[value="${value}"]` };
        const option = await post(`${control}/element`, query);
        await post(`/element/${option[ELEMENT]}/click`);
      }),
    /** Waits for the progress bars to go, since what is below them moves then. */
    settles: () =>
      until('the work to end', () => run(() => !document.querySelector('[role=progressbar]'))),
    /** Waits for text that matches, and returns the match. */
    shows: (pattern, selector) =>
      until(`the text ${pattern}`, async () => (await text(selector)).match(pattern)),
  };
}

/** A subtest that the later ones build on, so that its failure ends the test. */
export async function step(test, name, work) {
  let hasPassed = false;
  await test.test(name, () => work().then(() => (hasPassed = true)));
  if (!hasPassed) throw new Error(`stopped at "${name}"`);
}
