// A CUPS server of the test's own, on a socket in its own folder. Its queue writes each job to a file.
import { execFileSync } from 'node:child_process';
import { chownSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { eventually, start, temporaryFolder } from './podium.js';

const NOBODY = 65534;
/** The sizes of papers, in points. */
export const PAPERS = { A4: [595, 842], Letter: [612, 792] };

/** Describes a printer that takes PDF as it is. */
function description(paper) {
  const [width, height] = PAPERS[paper];
  const option = (name) => [
    `*OpenUI *${name}: PickOne`,
    `*Default${name}: ${paper}`,
    `*${name} ${paper}: "<</PageSize[${width} ${height}]>>setpagedevice"`,
    `*CloseUI: *${name}`,
  ];
  return [
    '*PPD-Adobe: "4.3"',
    `*NickName: "${paper}"`,
    '*cupsFilter: "application/pdf 0 -"',
    ...option('PageSize'),
    ...option('PageRegion'),
    `*DefaultImageableArea: ${paper}`,
    `*ImageableArea ${paper}: "12 12 ${width - 12} ${height - 12}"`,
    `*DefaultPaperDimension: ${paper}`,
    `*PaperDimension ${paper}: "${width} ${height}"`,
    '',
  ].join('\n');
}

/**
 * The printer holds `paper`. `env` leads a program to this server. `bus` stands in for the system's
 * D-Bus, which CUPS and GTK also ask for printers.
 */
export async function startCups(test, paper, bus) {
  const root = temporaryFolder(test);
  const at = (...path) => join(root, ...path);
  const write = (name, lines, mode) => writeFileSync(at(name), `${lines.join('\n')}\n`, { mode });
  for (const folder of ['bin/backend', 'ppd', 'spool/tmp', 'jobs'])
    mkdirSync(at(folder), { recursive: true });
  symlinkSync('/usr/lib/cups/daemon', at('bin/daemon'));
  const save = `cat "\${6:--}" >'${at('job')}' && mv '${at('job')}' '${at('jobs')}'/"$1".pdf`;
  write('bin/backend/tofile', ['#!/bin/sh', save], 0o755);
  write('mime.types', ['application/pdf pdf string(0,%PDF)', 'application/octet-stream']);
  write('cupsd.conf', [
    `Listen ${at('socket')}`,
    'Browsing No',
    'WebInterface No',
    ...['<Policy default>', '<Limit All>', 'Order deny,allow', '</Limit>', '</Policy>'],
  ]);
  write('cups-files.conf', [
    ...['ServerRoot', 'StateDir', 'CacheDir'].map((it) => `${it} ${root}`),
    ...['AccessLog', 'ErrorLog', 'PageLog'].map((it) => `${it} ${at('log')}`),
    `ServerBin ${at('bin')}`,
    `RequestRoot ${at('spool')}`,
    `TempDir ${at('spool/tmp')}`,
    `Printcap ${at('printcap')}`,
  ]);
  writeFileSync(at('ppd/files.ppd'), description(paper));
  const queue = ['State Idle', 'Accepting Yes', 'Shared No', 'DeviceURI tofile:/'];
  write('printers.conf', ['<DefaultPrinter files>', ...queue, '</DefaultPrinter>']);
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) {
    for (const path of ['', ...readdirSync(root, { recursive: true })])
      if (!path.startsWith('bin/daemon')) chownSync(at(path), NOBODY, NOBODY);
  }

  const env = { CUPS_SERVER: at('socket'), DBUS_SYSTEM_BUS_ADDRESS: bus };
  const options = { env: { PATH: `${process.env.PATH}:/usr/sbin`, LANG: 'C', ...env }, ...user };
  start(test, 'cupsd', ['-f', '-c', at('cupsd.conf'), '-s', at('cups-files.conf')], options);
  const run = (command, ...args) =>
    execFileSync(command, args, { ...options, encoding: 'utf8', stdio: 'pipe' });
  await eventually('the queue', () => run('lpstat', '-a').includes('accepting'));

  let jobs = 0;
  return {
    env,
    /** The path of the next job's file. */
    async nextJob() {
      const name = `${++jobs}.pdf`;
      await eventually('the print job', () => readdirSync(at('jobs')).includes(name));
      return at('jobs', name);
    },
  };
}
