// Checks that every dependency's licence lets Podium be offered under MIT or Apache-2.0.
// With --texts, also prints those licences, as a package of the programs must carry them.

import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import process from 'node:process';

/** @typedef {{ name: string, licence: string, folder: string }} Dependency */

/** MPL-2.0 and OFL-1.1 bind only their own files and fonts, which Podium does not change. */
const ALLOWED = new Set(
  `0BSD Apache-2.0 BlueOak-1.0.0 BSD-2-Clause BSD-3-Clause BSL-1.0 CC0-1.0 CDLA-Permissive-2.0 ISC
   MIT MIT-0 MPL-2.0 OFL-1.1 Python-2.0 Unicode-3.0 Unlicense Zlib`.split(/\s+/),
);

/** @type {(program: string, ...words: string[]) => string} */
const ask = (program, ...words) =>
  execFileSync(program, words, { encoding: 'utf8', maxBuffer: Infinity });

/** @returns {Dependency[]} */
function crates() {
  const host = ask('rustc', '--print', 'host-tuple').trim();
  const { packages } = JSON.parse(
    ask('cargo', 'metadata', '--locked', '--format-version=1', `--filter-platform=${host}`),
  );
  return packages
    .filter((crate) => crate.source)
    .map((crate) => ({
      name: `${crate.name} ${crate.version} (crate)`,
      licence: crate.license ?? 'no stated licence',
      folder: dirname(crate.manifest_path),
    }));
}

/** @returns {Dependency[]} */
function modules() {
  const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));
  return Object.entries(packages)
    .filter(([folder]) => existsSync(folder))
    .map(([folder, module]) => ({
      name: `${folder.split('node_modules/').at(-1)} ${module.version} (npm)`,
      licence: module.license ?? 'no stated licence',
      folder,
    }));
}

/**
 * Evaluates an SPDX expression, innermost brackets first. An exception only ever allows more.
 * @type {(expression: string) => boolean}
 */
function isAllowed(expression) {
  const inner = /\(([^()]*)\)/.exec(expression);
  if (inner)
    return isAllowed(expression.replace(inner[0], isAllowed(inner[1]) ? 'MIT' : 'refused'));
  return expression
    .split(/ OR |\//)
    .some((choice) =>
      choice.split(' AND ').every((term) => ALLOWED.has(term.split(' WITH ')[0].trim())),
    );
}

/**
 * Each distinct text, under the names of the dependencies that carry it.
 * @type {(dependencies: Dependency[]) => string}
 */
function texts(dependencies) {
  /** @type {Map<string, string[]>} */
  const holders = new Map();
  for (const { name, licence, folder } of dependencies) {
    const own = readdirSync(folder, { withFileTypes: true })
      .filter((file) => file.isFile() && /^(licen[cs]e|copying|copyright|notice)/i.test(file.name))
      .map((file) => readFileSync(join(folder, file.name), 'utf8').trim());
    for (const text of own.length > 0 ? own : ['These carry no text of their licence.'])
      holders.set(text, [...(holders.get(text) ?? []), `${name}: ${licence}`]);
  }
  const rule = '='.repeat(80);
  return [...holders].map(([text, names]) => [rule, ...names, '', text, '\n'].join('\n')).join('');
}

const dependencies = [...crates(), ...modules()];
const refused = dependencies.filter(({ licence }) => !isAllowed(licence));
for (const { name, licence } of refused)
  console.error(`${name} is under ${licence}, which scripts/licences.js does not allow`);
if (refused.length > 0) process.exitCode = 1;
else if (process.argv.includes('--texts')) process.stdout.write(texts(dependencies));
else console.log(`The licences of all ${dependencies.length} dependencies are allowed.`);
