import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { commandLine, installCommandOf } from '../../src/report/fix-command';
import { cli, run } from '../support/cli';
import { workspace } from '../support/plan';
import { testOnPosix } from '../support/platform';
import { type Tree, writeTree } from '../support/scratch';

function commandIn(cwd: string, ...args: string[]) {
  return /Run `(.*)` and commit/.exec(cli(cwd, ['--check', ...args]).stdout)![1]!;
}

test.each<[Tree, string]>([
  [{ 'package-lock.json': {} }, 'npx --no-install --prefix web nx-lifecycle --cwd web'],
  [{ 'pnpm-lock.yaml': '' }, 'pnpm --dir web exec nx-lifecycle'],
  [{ 'yarn.lock': '' }, 'yarn --cwd web run nx-lifecycle'],
  [{ 'bun.lockb': '' }, 'bun run --cwd web nx-lifecycle'],
  [
    { 'package.json': { packageManager: 'pnpm@10.0.0' }, 'yarn.lock': '' },
    'pnpm --dir web exec nx-lifecycle',
  ],
  [
    {
      '../package.json': { devDependencies: { 'nx-lifecycle': 'github:acme/fork' } },
      '../pnpm-lock.yaml': '',
    },
    'pnpm exec nx-lifecycle --cwd web',
  ],
])('a workspace with %j is fixed by %s', (files, command) => {
  expect(commandIn(workspace(files, 'web/'), '--cwd', 'web')).toBe(command);
});

testOnPosix("npm's command runs the installed program, and fails where there is none", () => {
  const folder = workspace({}, 'my web/');
  const command = commandIn(folder, '--cwd', 'my web');
  const offline = { npm_config_offline: 'true', npm_config_cache: join(folder, 'cache') };
  expect(run(folder, 'sh', ['-c', command], offline).code).not.toBe(0);

  const program = 'my web/node_modules/.bin/nx-lifecycle';
  writeTree(folder, { [program]: '#!/bin/sh\necho "$PWD|$1|$2"\n' });
  chmodSync(join(folder, program), 0o755);
  expect(run(folder, 'sh', ['-c', command], offline).stdout).toBe(`${folder}|--cwd|my web\n`);
});

test.each([
  ['my web', `'my web'`, `"my web"`],
  ["it's", `'it'\\''s'`, `"it's"`],
  ["$it's", `'$it'\\''s'`, `'$it''s'`],
  ['@shop/ui', `'@shop/ui'`, `"@shop/ui"`],
])('%s is %s in sh, and %s in PowerShell', (word, inSh, inPowerShell) => {
  const setting = { manager: 'pnpm', from: '/', packageFolder: '/' } as const;
  expect(commandLine({ ...setting, shell: 'sh' }, [word])).toBe(`pnpm exec ${inSh}`);
  expect(commandLine({ ...setting, shell: 'powershell' }, [word])).toBe(
    `pnpm exec ${inPowerShell}`,
  );
});

test.each([
  ['npm', false, "npm --prefix web install --save-dev 'github:acme/tool#v1'", 'allow-git=root'],
  [
    'pnpm',
    false,
    "pnpm --dir web add --save-dev --ignore-workspace-root-check 'github:acme/tool#v1'",
    undefined,
  ],
  [
    'yarn',
    true,
    "yarn --cwd web add --dev --ignore-workspace-root-check 'github:acme/tool#v1'",
    undefined,
  ],
  [
    'yarn',
    false,
    "yarn --cwd web add --dev 'nx-lifecycle-action@github:acme/tool#v1'",
    '`https://github.com/acme/tool.git`',
  ],
  ['bun', false, "bun add --cwd web --dev 'github:acme/tool#v1'", undefined],
] as const)('%s (Yarn 1: %s) installs the CLI with %s', (manager, isYarn1, line, setting) => {
  const where = { manager, shell: 'sh', from: '/', packageFolder: '/web' } as const;
  expect(installCommandOf({ repository: 'acme/tool', ref: 'v1' }, where, isYarn1)).toEqual({
    line,
    note: setting && expect.stringContaining(setting),
  });
});
