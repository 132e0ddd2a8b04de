import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const NODE_GLOBALS = ['console', 'performance', 'process', 'structuredClone'];
const BASE = ['errors', 'jsonc', 'files'];
const CORE = [...BASE, 'formatting', 'lifecycle', 'workspace', 'inputs', 'plan'];
const WITHOUT_IO = ['lifecycle', 'workspace', 'plan', 'init', 'explain', 'audit'];
const WITH_NX = ['ask-nx', 'plugin'];

/** The folders of `src` that each one may import. */
const LAYERS = {
  errors: [],
  jsonc: ['errors'],
  files: ['errors', 'jsonc'],
  formatting: BASE,
  lifecycle: ['errors', 'jsonc'],
  workspace: [...BASE, 'lifecycle'],
  inputs: [...BASE, 'lifecycle', 'workspace'],
  plan: CORE,
  init: CORE,
  explain: CORE,
  audit: CORE,
  report: [...CORE, 'explain'],
  github: ['errors', 'jsonc', 'files', 'lifecycle', 'workspace', 'plan', 'report'],
  'ask-nx': [...CORE, 'report'],
  run: [...CORE, 'report', 'ask-nx'],
  plugin: [...CORE, 'report', 'run', 'ask-nx'],
  cli: [...CORE, 'init', 'explain', 'audit', 'report', 'run', 'ask-nx'],
  action: [...CORE, 'report', 'ask-nx', 'run', 'github'],
};

function importRules(folder, allowed, siblings = []) {
  const barred = [...Object.keys(LAYERS), ...siblings].filter(
    (other) => ![folder, ...allowed].includes(other),
  );
  const patterns = barred.map((other) => ({
    regex: `^(\\.\\./)+${other}(/|$)`,
    message: `${folder}/ may not import ${other}/.`,
  }));
  if (!WITH_NX.includes(folder)) {
    patterns.push({ regex: '^(@nx/|nx(/|$))', message: 'Only ask-nx/ and plugin/ use Nx.' });
  }
  if (WITHOUT_IO.includes(folder)) {
    patterns.push({ regex: '^node:(fs|child_process)', message: 'The rules do no I/O.' });
  }
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default defineConfig(
  { ignores: ['dist', '**/.nx'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['**/*.mjs', '**/*.cjs'],
    languageOptions: {
      globals: Object.fromEntries(NODE_GLOBALS.map((name) => [name, 'readonly'])),
    },
  },
  {
    files: ['**/*.cjs'],
    languageOptions: { sourceType: 'commonjs' },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['src/**/*.ts'],
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  Object.entries(LAYERS).map(([folder, allowed]) => importRules(folder, allowed)),
  importRules('jsonc/parse', LAYERS.jsonc, ['edit']),
);
