import type { Plan } from '../../src/plan/plan';
import { type PlanOptions, planWorkspace } from '../../src/plan/plan-workspace';
import { diskFiles } from '../../src/files/disk';
import { scratch, type Tree, writeTree } from './scratch';

export const REAL = { command: 'echo real' };

/** The example of the manual. */
export const LIFECYCLE = {
  stages: {
    build: { hooks: ['pre', 'run'], dependsOn: ['^build'] },
    test: { dependsOn: ['build'] },
  },
  bindings: { codegen: 'build:pre', tsc: 'build:run', jest: 'test' },
};

export const SHOP = 'apps/shop/project.json';

/** The project that has every bound target, with these targets laid over them. */
export function shop(targets: object = {}): Tree {
  return {
    [SHOP]: { name: 'shop', targets: { codegen: REAL, tsc: REAL, jest: REAL, ...targets } },
  };
}

/** A small repository that is not wired yet. A file that is `undefined` is left out. */
export function workspace(more: Tree = {}, under = '') {
  const tree = {
    'nx.json': {},
    'package.json': { devDependencies: { nx: '22.0.0' } },
    'lifecycle.json': LIFECYCLE,
    ...shop(),
    ...more,
  };
  const files = Object.entries(tree).filter(([, content]) => content !== undefined);
  return scratch({
    '.git/HEAD': '',
    ...Object.fromEntries(files.map(([path, content]) => [under + path, content])),
  });
}

export function plan(folder: string, options?: PlanOptions) {
  return planWorkspace(diskFiles(folder), options);
}

/** Each finding as `id file:line`, once. */
export function places({ findings }: Pick<Plan, 'findings'>) {
  return [...new Set(findings.map(({ id, file, line }) => `${id} ${file}:${line}`))];
}

/** Writes the plan, and holds that a second one is empty. Gives the first. */
export function wire(folder: string) {
  const first = plan(folder);
  expect(first.status === 'error' ? first.findings : []).toEqual([]);
  writeTree(folder, Object.fromEntries(first.changes.map(({ path, after }) => [path, after])));
  const second = plan(folder);
  expect(second.findings.filter(({ severity }) => severity === 'error')).toEqual([]);
  expect(second).toMatchObject({ status: 'in-sync', changes: [] });
  return first;
}

/** The same as `workspace`, and in sync. */
export function wired(more: Tree = {}) {
  const folder = workspace(more);
  wire(folder);
  return folder;
}
