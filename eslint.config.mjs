import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import ts from 'typescript-eslint';

const NODE_GLOBALS = ['console', 'performance', 'process', 'structuredClone'];
const CORE = ['jsonc', 'lifecycle', 'workspace', 'plan'];

/** The folders of `src` that each one may import. */
const LAYERS = {
  jsonc: [],
  lifecycle: ['jsonc'],
  workspace: ['jsonc'],
  plan: ['jsonc', 'lifecycle', 'workspace'],
  report: ['plan'],
  github: ['plan', 'report', 'workspace'],
  run: [...CORE, 'report'],
  nx: [...CORE, 'report', 'run'],
  cli: [...CORE, 'report', 'run', 'nx'],
  action: [...CORE, 'report', 'nx', 'github'],
};

function importRules(folder, allowed) {
  const barred = Object.keys(LAYERS).filter((other) => ![folder, ...allowed].includes(other));
  const patterns = barred.map((other) => ({
    regex: `^(\\.\\./)+${other}(/|$)`,
    message: `${folder}/ may not import ${other}/.`,
  }));
  if (folder !== 'nx') patterns.push({ regex: '^(@nx/|nx(/|$))', message: 'Only nx/ uses Nx.' });
  if (folder === 'plan' || folder === 'lifecycle') {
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
);
