// Starts a browser, and watches its pages for errors and for requests to other hosts.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { launchFirefox } from './firefox.js';
import { defer, TIMEOUT_MS } from './podium.js';

/**
 * This name resolves to loopback, but the browser treats it as an ordinary HTTP site, which is not
 * a secure context.
 */
export const LAN_NAME = 'contest.test';

/** The browser that this run uses. `npm test` runs the contestant site's tests in both. */
export const BROWSER = process.env.PODIUM_TEST_BROWSER ?? 'chromium';

/** Firefox reports a socket that fails, as when a test cuts the network, as an error of the page. */
const LOST_SOCKET = /(connection to the server at|The connection to) ws:/;
/** Firefox reports as an error a font whose download it ended because the page was left. */
const ABANDONED_FONT = /^downloadable font: download failed .* status=2152398850 /;

function installed(...names) {
  const search = names.map((name) => `command -v ${name}`).join(' || ');
  return execFileSync('sh', ['-c', search], { encoding: 'utf8' }).trim();
}

const launchers = {
  chromium: () =>
    chromium.launch({
      executablePath: process.env.CHROMIUM ?? installed('chromium', 'chromium-browser'),
      args: [
        '--disable-gpu',
        '--disable-quic',
        '--no-proxy-server',
        `--host-resolver-rules=MAP ${LAN_NAME} 127.0.0.1`,
      ],
      timeout: TIMEOUT_MS,
    }),
  firefox: () =>
    launchFirefox(process.env.FIREFOX ?? installed('firefox-esr', 'firefox'), LAN_NAME, TIMEOUT_MS),
};

export async function launch(test) {
  const browser = await launchers[BROWSER]();
  defer(test, () => browser.close());
  return browser;
}

/**
 * Opens `url` in a browser context of its own, as one person. The test fails if a page requests
 * anything from another origin than `url` or `standby`, throws, or breaks its content security policy.
 */
export async function visit(test, browser, url, { standby, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1024, height: 768 }, ...options });
  context.setDefaultTimeout(TIMEOUT_MS);
  const faults = [];
  const hosts = [url, standby ?? url].map((it) => new URL(it).host);
  context.on('request', (request) => {
    const asked = new URL(request.url());
    const isForeign = /^(http|ws)s?:$/.test(asked.protocol) && !hosts.includes(asked.host);
    if (isForeign) faults.push(`requested ${asked}`);
  });
  context.on('weberror', (error) => {
    const { message, stack } = error.error();
    if (![LOST_SOCKET, ABANDONED_FONT].some((it) => it.test(message) || it.test(stack)))
      faults.push(stack);
  });
  context.on('console', (message) => {
    if (message.text().includes('Content Security Policy')) faults.push(message.text());
  });
  defer(test, () => assert.deepEqual(faults, []));
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

export async function signIn(page, username, password) {
  await page.getByLabel('Username').fill(username);
  await page.getByLabel('Password', { exact: true }).fill(password);
  await page.getByRole('button', { name: 'Sign in', exact: true }).click();
}
