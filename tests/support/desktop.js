// A desktop of the test's own: a display, a window manager, a session bus and a home folder.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { eventually, firstLine, start, temporaryFolder } from './podium.js';

export async function startDesktop(test) {
  const home = temporaryFolder(test);
  mkdirSync(join(home, 'Downloads'));
  const screen = ['-displayfd', '1', '-screen', '0', '1400x960x24', '-nolisten', 'tcp'];
  const env = {
    ...process.env,
    DISPLAY: `:${await firstLine(start(test, 'Xvfb', screen))}`,
    GDK_BACKEND: 'x11',
    NO_AT_BRIDGE: '1',
    // The virtual screen cannot use the machine's graphics processor, which the app would detect
    // and try to use.
    ...(existsSync('/dev/dri') && { WEBKIT_DISABLE_COMPOSITING_MODE: '1' }),
    XDG_CACHE_HOME: process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'),
    XDG_CONFIG_HOME: join(home, 'config'),
    XDG_DATA_HOME: join(home, 'data'),
  };
  const bus = ['--session', '--nofork', '--print-address', `--address=unix:dir=${home}`];
  env.DBUS_SESSION_BUS_ADDRESS = await firstLine(start(test, 'dbus-daemon', bus, { env }));
  start(test, 'openbox', [], { env, stdio: 'ignore' });
  const run = (command, ...args) =>
    execFileSync(command, args.map(String), { env, encoding: 'utf8', stdio: 'pipe' }).trim();
  await eventually('the window manager', () => run('wmctrl', '-m'));

  /** The id of the window whose title has this text, if there is one. */
  const find = (title) => {
    const windows = run('wmctrl', '-l').split('\n');
    return windows.find((line) => line.includes(title))?.split(' ')[0];
  };
  const window = (title) => eventually(`the window "${title}"`, () => find(title));

  /** Drags files onto a window with the mouse. `isOver` tells when the window has noticed them. */
  async function drop(paths, title, isOver) {
    const program = join(home, 'drag_source');
    const build = 'cc -o "$0" "$1" $(pkg-config --cflags --libs gtk+-3.0)';
    run('sh', '-c', build, program, join(import.meta.dirname, '../programs/drag_source.c'));
    const uris = paths.map((path) => pathToFileURL(path).href);
    const child = start(test, program, uris, { env });
    const [source, target] = [await window('Dragged files'), await window(title)];
    run('wmctrl', '-i', '-r', source, '-e', '0,0,0,80,60');
    await eventually('the drag to be seen', async () => {
      run('xdotool', 'mousemove', '--window', source, 10, 10, 'mousedown', 1);
      for (const x of [20, 40, 60]) run('xdotool', 'mousemove', '--window', source, x, 20);
      for (let x = 500; x < 700 && !(await isOver()); x += 10)
        run('xdotool', 'mousemove', '--window', target, x, 400, 'sleep', 0.2);
      const isSeen = await isOver();
      run('xdotool', ...(isSeen ? [] : ['key', 'Escape']), 'mouseup', 1);
      return isSeen;
    });
    await eventually('the drop', async () => !(await isOver()));
    child.kill();
  }

  return { env, home, run, find, window, drop };
}
