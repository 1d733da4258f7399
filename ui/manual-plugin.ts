// Builds the module `virtual:manual` from the Markdown pages under docs/.

import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Marked } from 'marked';
import type { Plugin } from 'vite';

const ID = 'virtual:manual';
const checkout = fileURLToPath(new URL('..', import.meta.url));
const docs = join(checkout, 'docs');

const escape = (text: string) => text.replace(/[&<>"]/g, (it) => `&#${it.charCodeAt(0)};`);

/** The anchor that code hosts give a heading, which is what the pages' links use. */
const anchorOf = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

/** The pages' paths under docs/. Those that the README lists come first, in its order. */
function listPages(): string[] {
  const readme = readFileSync(join(checkout, 'README.md'), 'utf8');
  const table = readme.slice(readme.indexOf('## Manual'));
  const place = (path: string) => {
    const at = table.indexOf(`(docs/${path.replace(/\/.*/, '.md')})`);
    return at < 0 ? table.length : at;
  };
  const paths = readdirSync(docs, { recursive: true, encoding: 'utf8' });
  return paths
    .filter((it) => it.endsWith('.md'))
    .sort()
    .sort((a, b) => place(a) - place(b));
}

function render(path: string, pages: string[], pictures: string[]) {
  const resolve = (target: string) => posix.join(posix.dirname(path), target);
  let title = '';
  const marked = new Marked({
    renderer: {
      html: ({ text }) => escape(text),
      heading({ depth, text, tokens }) {
        if (depth === 1 && !title) {
          title = text.replaceAll('`', '');
          return '';
        }
        return `<h${depth} id="${anchorOf(text)}">${this.parser.parseInline(tokens)}</h${depth}>`;
      },
      link({ href, tokens }) {
        if (/^https?:/.test(href)) return false;
        const [file, anchor] = href.split('#');
        const page = file ? resolve(file) : path;
        const text = this.parser.parseInline(tokens);
        // Other files of the checkout are not in the manual.
        if (!pages.includes(page)) return text;
        return `<a href="#/manual/${page.slice(0, -3)}${anchor ? `?at=${anchor}` : ''}">${text}</a>`;
      },
      image: ({ href, text }) =>
        `<img data-picture="${pictures.push(join(docs, resolve(href))) - 1}" alt="${escape(text)}">`,
    },
  });
  const html = marked.parse(readFileSync(join(docs, path), 'utf8'), { async: false });
  return { name: path.slice(0, -3), title: title || path, html };
}

export const manual: Plugin = {
  name: 'manual',
  resolveId: (id) => (id === ID ? `\0${ID}` : undefined),
  load(id) {
    if (id !== `\0${ID}`) return;
    const [paths, pictures] = [listPages(), [] as string[]];
    for (const path of paths) this.addWatchFile(join(docs, path));
    const pages = paths.map((path) => render(path, paths, pictures));
    return [
      ...pictures.map((path, index) => `import picture${index} from ${JSON.stringify(path)};`),
      `export const pictures = [${pictures.map((_, index) => `picture${index}`).join()}];`,
      `export const pages = ${JSON.stringify(pages)};`,
    ].join('\n');
  },
};
