// An X display with no hardware, whose screens lie side by side. Each is a small laptop's.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { firstLine, start } from './podium.js';

export const [WIDTH, HEIGHT] = [1360, 768];

const SHARED = ['-displayfd', '1', '-nolisten', 'tcp', '-noreset'];
/** Debian's `Xorg` is a wrapper that admits only users at the console. */
const XORG = existsSync('/usr/lib/xorg/Xorg') ? '/usr/lib/xorg/Xorg' : 'Xorg';
const DUMMY = `
Section "ServerFlags"
  Option "AutoAddDevices" "false"
  Option "AutoAddGPU" "false"
EndSection
Section "Device"
  Identifier "dummy"
  Driver "dummy"
  VideoRam 65536
EndSection
Section "Screen"
  Identifier "screen"
  Device "dummy"
  DefaultDepth 24
EndSection
`;

/** Returns the display's name. Xvfb has one output only, and GTK needs one for each screen. */
export async function startDisplay(test, folder, screens) {
  if (screens === 1) {
    const screen = ['-screen', '0', `${WIDTH}x${HEIGHT}x24`];
    return `:${await firstLine(start(test, 'Xvfb', [...SHARED, ...screen]))}`;
  }
  writeFileSync(join(folder, 'xorg.conf'), DUMMY);
  mkdirSync(join(folder, 'xorg.d'));
  const files = ['-config', 'xorg.conf', '-configdir', 'xorg.d', '-logfile', 'xorg.log'];
  const options = { cwd: folder, stdio: ['ignore', 'pipe', 'ignore'] };
  const display = `:${await firstLine(start(test, XORG, [...SHARED, ...files], options))}`;
  const xrandr = (...args) => execFileSync('xrandr', ['--display', display, ...args.map(String)]);
  xrandr('--newmode', 'laptop', 85, WIDTH, 1424, 1536, 1792, HEIGHT, 771, 777, 795);
  for (let index = 0; index < screens; index++) {
    xrandr('--addmode', `DUMMY${index}`, 'laptop');
    xrandr('--output', `DUMMY${index}`, '--mode', 'laptop', '--pos', `${WIDTH * index}x0`);
  }
  // The outputs count as connected only once they have been probed again.
  xrandr('--query');
  return display;
}

/** The brightness, from 0 to 255, of pixels across the middle of a screen. */
export function shadesOn(env, screen) {
  const dump = execFileSync('xwd', ['-root', '-silent'], { env, maxBuffer: 1 << 26 });
  const [pixelBytes, lineBytes] = [dump.readUInt32BE(44) / 8, dump.readUInt32BE(48)];
  const pixels = dump.subarray(-lineBytes * dump.readUInt32BE(20));
  const shades = [];
  for (let y = 60; y < 500; y += 2)
    for (let x = 100; x < 1200; x += 5)
      shades.push(pixels[y * lineBytes + (WIDTH * screen + x) * pixelBytes + 1]);
  return shades;
}
