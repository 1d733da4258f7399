// Builds the pages, and serves them for development with the API proxied to a running host.

import { fileURLToPath } from 'node:url';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig, type Plugin } from 'vite';
import { manual } from './manual-plugin.ts';

/**
 * KaTeX lists each font in three formats. Every supported browser reads WOFF2, so the others are
 * dropped.
 */
const onlyWoff2: Plugin = {
  name: 'only-woff2',
  enforce: 'pre',
  transform: (code, id) =>
    id.endsWith('katex.min.css')
      ? code.replace(/,url\([^)]+\.(woff|ttf)\) format\("[a-z]+"\)/g, '')
      : undefined,
};

const host = process.env.PODIUM_URL ?? 'http://127.0.0.1:8080';

export default defineConfig({
  base: './',
  plugins: [onlyWoff2, manual, svelte()],
  resolve: { alias: { $lib: fileURLToPath(new URL('src/lib', import.meta.url)) } },
  worker: { format: 'es' },
  build: {
    // Contest rooms often have browsers that are a few years old.
    target: ['chrome100', 'firefox102', 'safari15.4'],
    // The content security policy allows no fonts in data: addresses.
    assetsInlineLimit: 0,
    reportCompressedSize: false,
  },
  server: { proxy: { '/api': { target: host, ws: true } } },
});
