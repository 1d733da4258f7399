// A desktop of the test's own: a display, a window manager, a session bus and a home folder.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { startDisplay } from './display.js';
import { binary, eventually, firstLine, start, temporaryFolder, TIMEOUT_MS } from './podium.js';

/** A file manager that only notes which folder it was asked for. */
function installFileManager(home) {
  const files = {
    'data/applications/files.desktop': `[Desktop Entry]\nType=Application\nName=Files\nExec=ln -sfn %f ${home}/shown\n`,
    'config/mimeapps.list': '[Default Applications]\ninode/directory=files.desktop\n',
    // Keeps the bus from starting a file manager that the machine has.
    'data/dbus-1/services/files.service':
      '[D-BUS Service]\nName=org.freedesktop.FileManager1\nExec=/bin/false\n',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), text);
  }
}

export async function startDesktop(test, { screens = 1 } = {}) {
  const home = temporaryFolder(test);
  mkdirSync(join(home, 'Downloads'));
  installFileManager(home);
  const env = {
    ...process.env,
    DISPLAY: await startDisplay(test, home, screens),
    GDK_BACKEND: 'x11',
    HOME: home,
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
  // This desktop has no logind, so nothing grants a sleep lock.
  env.DBUS_SYSTEM_BUS_ADDRESS = env.DBUS_SESSION_BUS_ADDRESS;
  const run = (command, ...args) =>
    execFileSync(command, args.map(String), {
      env,
      encoding: 'utf8',
      stdio: 'pipe',
      timeout: TIMEOUT_MS,
    }).trim();
  start(test, 'openbox', [], { env, stdio: 'ignore' });
  await eventually('the window manager', () => run('wmctrl', '-m'));

  /** The id of the window whose title has this text, if there is one. */
  const find = (title) => {
    const windows = run('wmctrl', '-l').split('\n');
    return windows.find((line) => line.includes(title))?.split(' ')[0];
  };
  const window = (title) => eventually(`the window "${title}"`, () => find(title));

  const gone = (title) => eventually(`the window "${title}" to go`, () => !find(title));

  async function focus(title) {
    const id = await window(title);
    run('xdotool', 'windowactivate', '--sync', id);
    return id;
  }

  async function press(title, ...keys) {
    await focus(title);
    run('xdotool', 'key', ...keys);
  }

  /** Presses keys in a dialog, and waits for it to close. */
  async function answer(title, ...keys) {
    await press(title, ...keys);
    await gone(title);
  }

  /** Types a path into one of the system's file dialogs, and accepts it. */
  async function choosePath(title, path) {
    await press(title, 'ctrl+l', 'sleep', 0.3, 'key', 'ctrl+a');
    run('xdotool', 'type', '--delay', 25, path);
    // The dialog ignores Enter while it is still reading the folder.
    await eventually(`the dialog "${title}" to take its path`, () => {
      if (find(title)) run('xdotool', 'sleep', 0.3, 'key', 'Return', 'sleep', 0.5);
      return !find(title);
    });
  }

  /** The place and the size of a window. */
  async function area(title) {
    const id = await window(title);
    const lines = run('wmctrl', '-lG').split('\n');
    const [, , x, , width, height] = lines
      .find((it) => it.startsWith(id))
      .split(/\s+/)
      .map(Number);
    return { x, width, height };
  }

  const processOf = async (title) => Number(run('xdotool', 'getwindowpid', await window(title)));
  const shownFolder = () => eventually('the file manager', () => readlinkSync(join(home, 'shown')));

  /** Launches the app while it runs already. */
  function launchAgain(...args) {
    const options = { env, cwd: home, stdio: 'pipe', timeout: TIMEOUT_MS };
    execFileSync(binary('podium-desktop'), ['--listen', '127.0.0.1:0', ...args], options);
  }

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

  const windows = { find, window, gone, focus, area, processOf };
  return { env, home, run, ...windows, press, answer, choosePath, drop, launchAgain, shownFolder };
}
