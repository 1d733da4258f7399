// The window under a Wayland compositor, with plain drawing.
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { startDesktop } from '../support/desktop.js';
import { eventually, start } from '../support/podium.js';
import { openWindow } from '../support/window.js';

test('the demo opens and draws under Wayland, with no X server to fall back on', async (t) => {
  const desktop = await startDesktop(t);
  const env = { ...desktop.env, XDG_RUNTIME_DIR: desktop.home, GDK_BACKEND: 'wayland' };
  delete env.DISPLAY;
  const options = [
    '--backend=headless-backend.so',
    '--use-pixman',
    '--socket=wayland',
    '--no-config',
  ];
  start(t, 'weston', [...options, '--width=1366', '--height=768'], { env, stdio: 'ignore' });
  await eventually('the compositor', () => existsSync(join(desktop.home, 'wayland')));
  env.WAYLAND_DISPLAY = 'wayland';
  const window = await openWindow(t, { env }, ['--demo', '--slots', '0', '--plain-drawing']);
  await window.shows(/Latest submissions/);
  await window.run(() => (location.hash = '#/jury/scoreboard'));
  await window.shows(/Greedy Geese/);

  // A page gets a frame only once the compositor has taken the one before.
  await window.run(() => {
    const count = () =>
      requestAnimationFrame(count, (globalThis.framesDrawn = (globalThis.framesDrawn ?? 0) + 1));
    count();
  });
  await window.until('frames', () => window.run(() => globalThis.framesDrawn > 10));

  const asked = [
    'org.freedesktop.DBus.GetConnectionUnixProcessID',
    'string:org.podium.desktop.SingleInstance',
  ];
  const reply = desktop.run(
    'dbus-send',
    '--session',
    '--print-reply',
    '--dest=org.freedesktop.DBus',
    '/',
    ...asked,
  );
  const variables = readFileSync(`/proc/${reply.match(/\d+$/)}/environ`, 'utf8').split('\0');
  assert.ok(variables.includes('WEBKIT_DISABLE_DMABUF_RENDERER=1'));
});
