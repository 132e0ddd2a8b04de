import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { run } from '../support/cli';
import { LIFECYCLE } from '../support/plan';
import { installOf, runNx, versionOf } from '../support/real-nx';
import { git, readJson, REPOSITORY, scratch, snapshot, writeTree } from '../support/scratch';

const sources = { tarball: '', git: '' };

beforeAll(() => {
  const clone = scratch();
  const filter = (path: string) => !['.git', 'node_modules'].includes(basename(path));
  cpSync(REPOSITORY, clone, { recursive: true, filter });
  git(clone, 'init');
  git(clone, 'add', '.');
  git(clone, 'commit', '-m', 'Release');
  sources.git = `git+${pathToFileURL(clone).href}`;

  const out = scratch();
  run(clone, 'npm', ['pack', '--pack-destination', out]);
  sources.tarball = `file:${join(out, readdirSync(out)[0])}`;
});

/** Installs offline and with an empty cache, so that any dependency or build step would fail. */
function install(source: string, name: string, nx: string) {
  const folder = scratch({ 'package.json': { name: 'root', private: true } });
  const flags = ['--save-dev', '--offline', '--no-audit', '--cache', scratch()];
  expect(run(folder, 'npm', ['install', ...flags, `${name}@${source}`])).toMatchObject({ code: 0 });
  const modules = join(folder, 'node_modules');
  const packages = readdirSync(modules).filter((entry) => !entry.startsWith('.'));
  expect(packages).toEqual([name]);

  symlinkSync(join(installOf(nx), 'node_modules/nx'), join(modules, 'nx'), 'junction');
  const manifest = readJson(folder, 'package.json');
  manifest.devDependencies.nx = versionOf(nx);
  writeTree(folder, { 'package.json': manifest });
  return folder;
}

const project = (name: string) => ({
  [`libs/${name}/project.json`]: { name, targets: { tsc: { command: 'echo', dependsOn: [] } } },
});

describe.each(['tarball', 'git'] as const)('installed from the %s', (source) => {
  test('the package holds only what users need', () => {
    const folder = install(sources[source], 'nx-lifecycle-action', '24');
    const installed = join(folder, 'node_modules/nx-lifecycle-action');
    expect(readdirSync(installed).sort()).toEqual(['LICENSE', 'README.md', 'dist', 'package.json']);
    expect(readdirSync(join(installed, 'dist'))).not.toContain('action');
  });

  describe.each(['nx-lifecycle-action', 'nx-lifecycle'])('as %s', (name) => {
    test.each(['19', '24'])('the bins, the executor and nx sync work with Nx %s', (nx) => {
      const folder = install(sources[source], name, nx);
      const bin = (command: string, ...args: string[]) =>
        run(folder, join(folder, 'node_modules/.bin', command), args);
      writeTree(folder, { ...project('a'), 'nx.json': {} });

      expect(bin('nx-lifecycle', 'init').code).toBe(0);
      const schema = readJson(folder, readJson(folder, 'lifecycle.json').$schema);
      expect(schema.required).toEqual(['stages', 'bindings']);

      writeTree(folder, {
        'lifecycle.json': LIFECYCLE,
        'nx.json': { sync: { globalGenerators: [`${name}:sync`] } },
        'project.json': { name: 'root', targets: { lifecycle: { executor: `${name}:lifecycle` } } },
      });
      expect(bin('lifecycle', '--check').code).toBe(1);
      expect(runNx(folder, ['run', 'root:lifecycle'])).toMatchObject({ code: 0 });
      expect(bin('nx-lifecycle', '--check', '--verify')).toMatchObject({ code: 0 });

      writeTree(folder, project('b'));
      const drifted = snapshot(folder);
      const check = runNx(folder, ['sync:check']);
      expect(check).toMatchObject({ code: 1, output: expect.stringContaining('`b:tsc` sets its') });
      expect(snapshot(folder)).toEqual(drifted);
      expect(runNx(folder, ['sync'])).toMatchObject({ code: 0 });
      expect(bin('nx-lifecycle', '--check')).toMatchObject({ code: 0 });
    });
  });
});
