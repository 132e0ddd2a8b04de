import type { PackageManager } from '../inputs/installation';

/** The action has no published home yet, so users put its repository's owner here. */
export const ACTION = 'OWNER/nx-lifecycle-action@main';

export const WORKFLOW_FILE = '.github/workflows/nx-lifecycle.yml';

export interface Workflow {
  /** Those of the action that differ from their defaults. */
  readonly inputs: Readonly<Record<string, string | undefined>>;
  /** Set where the check has to install and verify. `folder` starts at the repository's top. */
  readonly install?: { readonly manager: PackageManager; readonly folder: string };
}

const NODE = ['- uses: actions/setup-node@v6', '  with:', '    node-version: 24'];
const COREPACK = '- run: corepack enable';

/** The steps that install what the lock file says. Yarn 2 and later still take the flag of Yarn 1. */
const INSTALL_STEPS: Readonly<Record<PackageManager, readonly string[]>> = {
  npm: [...NODE, '- run: npm ci'],
  pnpm: [...NODE, COREPACK, '- run: pnpm install --frozen-lockfile'],
  yarn: [...NODE, COREPACK, '- run: yarn install --frozen-lockfile'],
  bun: ['- uses: oven-sh/setup-bun@v2', '- run: bun install --frozen-lockfile'],
};

const WHY_VERIFY = [
  '# Before Nx 23, a dependsOn in your files replaces the one that a plugin infers, and only Nx',
  '# can tell what that hides. So this check installs and verifies. From Nx 23 it needs neither.',
];

/** The required check. */
export function workflowText({ inputs, install }: Workflow): string {
  const given = [...entriesOf(inputs), ...(install ? ['verify: true'] : [])];
  const steps = [
    ...(install ? [...WHY_VERIFY, ...INSTALL_STEPS[install.manager]] : []),
    ...entriesOf({ 'working-directory': install?.folder }).map((line) => `  ${line}`),
    `- uses: ${ACTION}`,
    ...(given.length > 0 ? ['  with:', ...given.map((line) => `    ${line}`)] : []),
  ];
  return `name: Lifecycle

on:
  pull_request:
    types: [opened, synchronize, reopened, edited]
  merge_group:

permissions:
  contents: read

jobs:
  lifecycle:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
${steps.map((line) => `      ${line}\n`).join('')}`;
}

function entriesOf(values: Workflow['inputs']): string[] {
  return Object.entries(values).flatMap(([name, value]) =>
    // GitHub would evaluate `${{` even in a quoted string.
    value ? `${name}: ${JSON.stringify(value).replaceAll('${{', () => "${{ '${{' }}")}` : [],
  );
}
