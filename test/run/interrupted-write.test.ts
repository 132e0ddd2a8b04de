import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { writeChanges } from '../../src/run/write';
import { CLI, cli, plainEnv, run } from '../support/cli';
import { LIFECYCLE, plan, REAL, shop, wired } from '../support/plan';
import { testOnPosix } from '../support/platform';
import { REPOSITORY, scratch, snapshot, writeTree } from '../support/scratch';

let before: Record<string, string>;
let after: Record<string, string>;

const copy = () => scratch({ ...before, '.git/HEAD': '' });

// A workspace with the chain wiring, whose lifecycle now asks for the direct one.
beforeAll(() => {
  const folder = wired({
    ...shop({ jest: { ...REAL, dependsOn: ['seed'] }, seed: REAL }),
    'package.json': { workspaces: ['libs/*'], devDependencies: { nx: '22.0.0' } },
    'libs/ui/package.json': { name: 'ui', scripts: { tsc: 'tsc' } },
  });
  writeTree(folder, { 'lifecycle.json': { ...LIFECYCLE, wiring: 'direct' } });
  before = snapshot(folder);
  expect(cli(folder).code).toBe(0);
  after = snapshot(folder);
});

function interrupt(folder: string, how: string, calls?: string) {
  const preload = join(REPOSITORY, 'test/support/interrupt.cjs');
  return spawnSync(process.execPath, ['--require', preload, CLI], {
    cwd: folder,
    encoding: 'utf8',
    env: plainEnv({ INTERRUPT: how, ...(calls && { INTERRUPT_CALLS: calls }) }),
  });
}

testOnPosix('killed at any step, each file is old or new, and a second run finishes', () => {
  const countsWritten = new Set<number>();
  for (let step = 1; ; step++) {
    const folder = copy();
    if (interrupt(folder, `${step} SIGKILL`).signal === null) break;
    const left = snapshot(folder);
    const written = Object.keys(before).filter((path) => left[path] !== before[path]);
    for (const path of written) expect(left[path]).toBe(after[path]);
    expect(written.includes('nx.json')).toBe(written.length === 3);
    countsWritten.add(written.length);

    writeChanges(folder, plan(folder).changes);
    expect(snapshot(folder)).toEqual(after);
    expect(readdirSync(folder).filter((name) => name.startsWith('.'))).toEqual(['.git']);
  }
  expect([...countsWritten]).toEqual([0, 1, 2, 3]);
});

testOnPosix.each(['SIGINT', 'SIGTERM'])('%s ends the run only once all is written', (signal) => {
  const folder = copy();
  expect(interrupt(folder, `2 ${signal}`, 'renameSync').signal).toBe(signal);
  expect(snapshot(folder)).toEqual(after);
});

test('where the last file fails, those before it are put back', () => {
  const folder = copy();
  const { status, stderr } = interrupt(folder, '3 EIO', 'renameSync');
  expect(stderr).toMatch(/Every file is as it was\.\s+nx\.json:1/);
  expect(status).toBe(2);
  expect(snapshot(folder)).toEqual(before);
});

test.each([
  ['a file is on another mount', '2 EXDEV', 'renameSync'],
  ['the root folder is read-only', '1 EACCES', 'mkdtempSync'],
])('where %s, the write goes on in place', (_, how, calls) => {
  const folder = copy();
  expect(interrupt(folder, how, calls).status).toBe(0);
  expect(snapshot(folder)).toEqual(after);
});

testOnPosix('where the new texts find no room, nothing changes', () => {
  const folder = copy();
  const { code, stderr } = run(folder, 'sh', [
    '-c',
    'ulimit -f 0; "$0" "$1"',
    process.execPath,
    CLI,
  ]);
  expect(stderr).toContain('file too large. Every file is as it was.');
  expect(code).toBe(2);
  expect(snapshot(folder)).toEqual(before);
});
