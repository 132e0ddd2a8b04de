import { planWorkspace } from '../../../src/plan/plan-workspace';
import { diskFiles } from '../../../src/files/disk';
import { scratch, type Tree } from '../scratch';
import { Origin } from './origin';
import { GitHub } from './server';

export function lifecycle(hooks = ['pre', 'run'], bindings: object = {}) {
  return {
    wiring: 'direct',
    stages: { build: { hooks, dependsOn: ['^build'] } },
    bindings: { codegen: 'build:pre', tsc: 'build:run', ...bindings },
  };
}

export const NEW_HOOK = {
  'lifecycle.json': lifecycle(['setup', 'pre', 'run'], { fetch: 'build:setup' }),
};

/** Its `codegen` has a list of its own, which no default reaches. So the project needs wiring. */
export function project(name: string, tsc: object = {}) {
  const codegen = { command: 'codegen', dependsOn: [] };
  return {
    name,
    targets: { codegen, fetch: { command: 'fetch' }, tsc: { command: 'tsc', ...tsc } },
  };
}

/** Unwired projects under `libs/`. */
export function projects(...names: string[]): Tree {
  return Object.fromEntries(names.map((name) => [`libs/${name}/project.json`, project(name)]));
}

export function numbered(count: number) {
  return Array.from({ length: count }, (_, i) => `p${String(i).padStart(3, '0')}`);
}

export function under(folder: string, tree: Tree): Tree {
  return Object.fromEntries(
    Object.entries(tree).map(([path, file]) => [`${folder}/${path}`, file]),
  );
}

/** The files, with what the planner writes for them. */
export function fixed(tree: Tree): Tree {
  const plan = planWorkspace(diskFiles(scratch(tree)), {});
  if (plan.status === 'error') throw new Error(plan.findings[0]!.message);
  return { ...tree, ...Object.fromEntries(plan.changes.map(({ path, after }) => [path, after])) };
}

/** A workspace that is in sync. */
export function wired(more: Tree = {}): Tree {
  return fixed({
    'package.json': { private: true, devDependencies: { nx: '22.0.0' } },
    'nx.json': {},
    'lifecycle.json': lifecycle(),
    ...projects('core'),
    ...more,
  });
}

/** By default it adds one unwired project, `libs/cart`. */
export function openPullRequest(
  edits: Tree = projects('cart'),
  base: Tree = wired(),
  hash?: 'sha256',
) {
  const origin = new Origin(base, hash);
  origin.push('feature', edits);
  return new GitHub(origin);
}

/** What a reader sees of a comment without unfolding anything. */
export function visibleLines(body: string) {
  const shown = body.replace(/<!--.*?-->/g, '').replace(/(<\/summary>)[^]*?<\/details>/g, '$1');
  return shown.trim().split('\n');
}

/** What the planner says of a fresh checkout of the head. */
export function planOnHead({ origin }: GitHub, cwd = '') {
  const folder = scratch();
  origin.checkOut('head', folder);
  return planWorkspace(diskFiles(folder), { cwd });
}
