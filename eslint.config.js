import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layerRule, NO_DOM_FOLDERS } from './scripts/layers.js';

const TESTS = ['**/*.test.{ts,tsx}', '**/testing/**'];

const DOM_GLOBALS = [
  ...Object.keys(globals.browser).filter((name) => !(name in globals.node)),
  // Later versions of Node have these; Node 20 does not.
  ...['navigator', 'localStorage', 'sessionStorage'],
].map((name) => ({ name, message: 'This folder also runs in Node, without a DOM.' }));

export default defineConfig(
  globalIgnores(['dist', 'test-results', 'playwright-report']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: ['error', 'smart'],
      '@typescript-eslint/no-explicit-any': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,tsx}'],
    plugins: { 'react-hooks': reactHooks },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  {
    files: ['{src,server}/**/*.{ts,tsx}'],
    ignores: TESTS,
    plugins: { triptych: { rules: { layers: layerRule } } },
    rules: { 'triptych/layers': 'error' },
  },
  {
    files: [...NO_DOM_FOLDERS, 'server'].map((folder) => `${folder}/**/*.ts`),
    ignores: TESTS,
    rules: { 'no-restricted-globals': ['error', { globals: DOM_GLOBALS, checkGlobalObject: true }] },
  },
);
