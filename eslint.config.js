// The lint rules for the pages, their tests and the scripts.

import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';

export default defineConfig(
  globalIgnores([
    'target',
    'gen',
    'crates',
    'problems',
    'tests/programs',
    'ui/dist',
    'ui/src/lib/api/schema.d.ts',
  ]),
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    // The type checker knows the names; this rule takes type names for undefined globals.
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['ui/src/**'],
    rules: { 'no-alert': 'error', eqeqeq: ['error', 'smart'] },
  },
  {
    files: ['ui/src/**'],
    ignores: ['ui/src/lib/desktop/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ group: ['@tauri-apps/*'], message: 'Call Tauri from lib/desktop only.' }] },
      ],
    },
  },
);
