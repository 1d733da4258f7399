// The unit tests' settings. The tests write nothing in the checkout, so that a user who may only
// read it can run them.

import { fileURLToPath } from 'node:url';
import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  // Prebundling would write a cache.
  plugins: [svelte({ prebundleSvelteLibraries: false })],
  resolve: {
    alias: { $lib: fileURLToPath(new URL('src/lib', import.meta.url)) },
    // Svelte's build for servers runs no effects.
    conditions: ['browser'],
  },
  test: {
    include: ['tests/*.test.ts'],
    setupFiles: ['tests/support.svelte.ts'],
    environment: 'happy-dom',
    cache: false,
    // Only a hung test takes this long, however busy the machine is.
    testTimeout: 120_000,
  },
});
