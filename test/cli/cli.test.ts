import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import manifest from '../../package.json';
import { FLAGS } from '../../src/cli/arguments';
import { CLI, cli, cliJson, run } from '../support/cli';
import { LIFECYCLE, REAL, SHOP, shop, wired, workspace } from '../support/plan';
import { testOnPosix } from '../support/platform';
import { readText, scratch, snapshot, writeTree } from '../support/scratch';

const ESCAPE = '\x1b[';

test.each<[string, object, object, number, string]>([
  ['', {}, {}, 0, 'writes'],
  ['lifecycle', { CI: 'false' }, {}, 0, 'writes'],
  ['', { CI: '' }, {}, 0, 'writes'],
  ['--check', {}, {}, 1, 'reports'],
  ['', { CI: 'true' }, {}, 1, 'reports'],
  ['--no-check', { CI: '1' }, {}, 0, 'writes'],
  ['--dry-run', {}, {}, 0, 'shows the diff'],
  ['--dry-run --check', {}, {}, 1, 'shows the diff'],
  ['--dryRun', { CI: 'true' }, {}, 1, 'shows the diff'],
  ['', {}, { check: true }, 1, 'reports'],
  ['', { CI: 'true' }, { check: false }, 0, 'writes'],
  ['--ci', {}, { check: false }, 1, 'reports'],
  ['', {}, { dryRun: true }, 0, 'shows the diff'],
  ['--no-check --no-dry-run', {}, { check: true, dryRun: true }, 0, 'writes'],
])(
  'on drift, "%s" with %j and the settings %j exits %i and %s',
  (args, env, settings, code, does) => {
    const folder = workspace({ 'lifecycle.json': { ...LIFECYCLE, ...settings } });
    const result = cli(folder, args.split(' ').filter(Boolean), env);
    expect(result).toMatchObject({ code, stderr: '' });
    expect(readText(folder, 'nx.json') !== '{}\n').toBe(does === 'writes');
    expect(result.stdout.includes('\n+++ b/nx.json\n')).toBe(does === 'shows the diff');
    expect(result.stdout).toContain(
      does === 'writes' ? `Wrote the wiring to 2 files:\n  nx.json\n  ${SHOP}` : 'has drifted',
    );
  },
);

test.each([[[]], [['--check']], [['--dry-run']]])('in sync, %j says so and exits 0', (args) => {
  const stdout = 'The wiring is in sync with lifecycle.json.\n';
  expect(cli(wired(), args)).toMatchObject({ code: 0, stdout, stderr: '' });
});

testOnPosix('the command that a failed check names does fix the drift', () => {
  const lifecycle = { ...LIFECYCLE, check: true };
  const folder = workspace({ 'lifecycle.json': undefined, "it's.json": lifecycle }, 'my web/');
  const args = ['--cwd', 'my web', '--configFile', "it's.json"];
  const { code, stdout } = cli(folder, args);
  expect(code).toBe(1);
  const [, flags] = /Run `npx --no-install --prefix 'my web' nx-lifecycle (.*)` and commit/.exec(
    stdout,
  );
  expect(run(folder, 'sh', ['-c', `"$0" "$1" ${flags}`, process.execPath, CLI]).code).toBe(0);
  expect(cli(folder, args).code).toBe(0);
});

describe('--json', () => {
  test('gives the status, the findings and the files, through drift, write and sync', () => {
    const folder = wired();
    writeTree(folder, { 'libs/ui/project.json': { name: 'ui' } });
    const { findings, ...drift } = cliJson(folder, '--check');
    const files = { configFile: 'lifecycle.json', changedFiles: ['libs/ui/project.json'] };
    expect(drift).toEqual({ code: 1, status: 'drift', ...files });
    expect(findings[0]).toEqual({
      id: 'missing-stub',
      severity: 'error',
      file: 'libs/ui/project.json',
      line: 1,
      project: 'ui',
      target: 'build:_',
      message: expect.stringContaining('`ui` does not declare `build:_`'),
    });
    expect(cliJson(folder, '--dry-run')).toEqual({ ...drift, findings, code: 0 });
    expect(cliJson(folder)).toEqual({ code: 0, status: 'fixed', ...files, findings });
    expect(cliJson(folder)).toMatchObject({ status: 'in-sync', changedFiles: [], findings: [] });
  });

  test.each([
    ['--json', 'no-lifecycle'],
    ['--json --cwd gone', 'no-workspace'],
    ['--json --chek', 'invalid-usage'],
    ['--json init --cwd gone', 'no-workspace'],
    ['--json explain', 'no-lifecycle'],
    ['--json=true explain', 'no-lifecycle'],
  ])('is the only output of "%s", which fails', (args, id) => {
    const { code, stdout, stderr } = cli(scratch({ 'nx.json': {} }), args.split(' '));
    expect({ code, stderr }).toEqual({ code: 2, stderr: '' });
    expect(JSON.parse(stdout)).toMatchObject({
      status: 'error',
      configFile: null,
      changedFiles: [],
      findings: [{ id }],
    });
  });
});

test('--help names every flag and spelling, and --version the version, in any folder', () => {
  const folder = scratch();
  const help = cli(folder, ['init', '--help']);
  expect(help).toMatchObject({ code: 0, stderr: '' });
  const spellings = Object.entries(FLAGS)
    .flatMap(([name, flag]) => [name, ...('aliases' in flag ? flag.aliases : [])])
    .map((name) => (name.length > 1 ? `--${name}` : `-${name}`));
  expect(new Set(help.stdout.match(/(?<= )--?\w[\w-]*/g))).toEqual(
    new Set([...spellings, '--no-check', '--no-verify']),
  );
  expect(cli(folder, ['-v'])).toMatchObject({ code: 0, stdout: `${manifest.version}\n` });
});

test('a misspelt flag exits 2 before anything is written', () => {
  const folder = workspace();
  const before = snapshot(folder);
  const stderr = 'Unknown flag `--chek`. Did you mean `--check`?\nSee `nx-lifecycle --help`.\n';
  expect(cli(folder, ['--chek'])).toMatchObject({ code: 2, stdout: '', stderr });
  expect(snapshot(folder)).toEqual(before);
});

describe('colour', () => {
  const args = ['--check', '--dry-run'];

  test('is absent in a pipe', () => {
    expect(cli(workspace(), args, { TERM: 'xterm' }).output).not.toContain(ESCAPE);
  });

  // Node can't open a terminal by itself, and BSD's `script` takes other arguments.
  const hasScript = /util-linux/.test(String(spawnSync('script', ['--version']).stdout));
  (hasScript ? test : test.skip).each([
    [{}, true],
    [{ NO_COLOR: '' }, true],
    [{ NO_COLOR: '1' }, false],
    [{ TERM: 'dumb' }, false],
  ])('on a terminal with %j is %s', (env, coloured) => {
    const folder = workspace();
    const command = `"$NODE" "$CLI" ${args.join(' ')}`;
    const all = { SHELL: '/bin/sh', TERM: 'xterm', NODE: process.execPath, CLI, ...env };
    const { code, stdout } = run(folder, 'script', ['-qec', command, '/dev/null'], all);
    expect(code).toBe(1);
    expect(stdout.includes(`${ESCAPE}31merror${ESCAPE}0m`)).toBe(coloured);
    const plain = coloured
      ? stdout.replace(new RegExp('\x1b'.concat('\\[\\d+m'), 'g'), '')
      : stdout;
    expect(plain.replaceAll('\r\n', '\n')).toBe(cli(folder, args).stdout);
  });
});

test('one cause in many projects is one entry, with a count and the first files', () => {
  const folder = wired();
  for (let i = 10; i < 40; i++) writeTree(folder, { [`libs/p${i}/project.json`]: {} });
  const lines = cli(folder, ['--check']).stdout.split('\n');
  expect(lines.filter((line) => line.startsWith('error'))).toEqual([
    expect.stringMatching(/^error \[missing-stub\] Each of these projects .* \(30 files\)$/),
  ]);
  expect(lines[1]).toBe('  libs/p10/project.json:1 p10');
  expect(lines[21]).toBe('  … and 10 more');
});

test('a write still shows warnings, but not the drift that it fixed', () => {
  const { code, stdout } = cli(workspace(shop({ jest: undefined })));
  expect(code).toBe(0);
  expect(stdout.match(/^\w+ \[.*?\]/gm)).toEqual(['warning [unused-binding]']);
});

testOnPosix.each([['--check --dry-run'], ['--check --json'], ['--no-check'], ['explain nobody']])(
  '"%s" prints no name in a way that a terminal or a runner would obey',
  (args) => {
    const name = 'x\n::error::a\r\x1b[2J##[error]b';
    const path = join('::stop-commands::x', 'project.json');
    const folder = workspace({
      [SHOP]: undefined,
      [path]: { name, targets: { tsc: { ...REAL, dependsOn: [] } } },
    });
    const { output } = cli(folder, args.split(' '));
    expect(output).toMatch(/:error::a|:stop-commands/);
    expect(output).not.toMatch(/^\s*::|##\[|\r/m);
    expect(output).not.toContain(ESCAPE);
  },
);

describe('a write that fails halfway', () => {
  /** `ulimit -f` binds even the superuser. Bash counts it in KiB, while `sh` varies by system. */
  function withFileLimit(folder: string, kibibytes: number, ...args: string[]) {
    const script = `ulimit -f ${kibibytes} && exec "$0" "$@"`;
    return run(folder, 'bash', ['-c', script, process.execPath, CLI, ...args]);
  }

  testOnPosix.each([
    ['grows past the limit', 4050],
    ['is past it already', 9000],
  ])('leaves every file as it was, where the last one %s', (_, size) => {
    const folder = workspace({ 'libs/ui/project.json': { description: 'x'.repeat(size) } });
    const before = snapshot(folder);
    const { code, stderr } = withFileLimit(folder, 4);
    expect(code).toBe(2);
    expect(stderr).toContain('file too large. Every file is as it was.\n  libs/ui/project.json:1');
    expect(snapshot(folder)).toEqual(before);
  });

  testOnPosix('leaves no file of `init` behind', () => {
    const folder = workspace({ 'lifecycle.json': undefined });
    const before = snapshot(folder);
    expect(withFileLimit(folder, 0, 'init').code).toBe(2);
    expect(snapshot(folder)).toEqual(before);
  });
});
