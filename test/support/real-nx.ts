import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { run } from './cli';
import { installOf } from './installs';
import { readJson, scratch, type Tree } from './scratch';

export { installOf };
export { PLUGIN, PLUGIN_FILES } from './plugin';

/** The names of the pinned installs. A bare major is its newest pinned release. */
export const ALL_NX = ['19', '20', '21', '22.0', '22', '23.0', '23.1', '23.2', '23', '24'];
export const MAIN_NX = ['19', '22', '24'];

export function versionOf(nx: string): string {
  return readJson(installOf(nx), 'package.json').dependencies.nx;
}

export function linkNx(folder: string, nx: string) {
  symlinkSync(join(installOf(nx), 'node_modules'), join(folder, 'node_modules'), 'junction');
}

/** A workspace with that Nx installed, and named in its `package.json`. */
export function nxWorkspace(nx: string, tree: Tree) {
  const folder = scratch({
    'nx.json': {},
    ...tree,
    'package.json': {
      name: 'root',
      private: true,
      workspaces: ['packages/*'],
      devDependencies: { nx: versionOf(nx) },
      ...(tree['package.json'] as object),
    },
  });
  linkNx(folder, nx);
  return folder;
}

export function nxEnv() {
  const data = scratch();
  return {
    NX_DAEMON: 'false',
    NX_NO_CLOUD: 'true',
    NX_TUI: 'false',
    NX_ISOLATE_PLUGINS: 'false',
    NX_WORKSPACE_DATA_DIRECTORY: join(data, 'data'),
    NX_CACHE_DIRECTORY: join(data, 'cache'),
    NO_COLOR: '1',
  };
}

export function runNx(folder: string, args: string[], env = {}) {
  const nx = join(folder, 'node_modules/nx');
  const { bin } = readJson(nx, 'package.json');
  return run(folder, process.execPath, [join(nx, bin.nx), ...args], { ...nxEnv(), ...env });
}

export interface NxGraph {
  projects: Record<
    string,
    { root: string; dependencies: string[]; targets: Record<string, NxTarget> }
  >;
  /** `project target` → the tasks that it waits for directly. */
  tasks: Record<string, string[]>;
}

export interface NxTarget {
  executor: string;
  cache?: boolean;
  dependsOn?: unknown[];
  configurations?: object;
  metadata?: object;
}

export function nxGraph(folder: string): NxGraph {
  const out = scratch();
  const args = [join(__dirname, 'print-nx-graph.cjs'), join(out, 'graph.json')];
  const { output } = run(folder, process.execPath, args, nxEnv());
  if (!existsSync(join(out, 'graph.json'))) throw new Error(`Nx failed:\n${output}`);
  return readJson(out, 'graph.json');
}

/** The graphs of many small workspaces from one process. They must all have the same plugins. */
export function nxGraphs(nx: string, workspaces: Record<string, string>[]): NxGraph[] {
  // Nx loads its plugins once, and a long run fills the heap.
  if (workspaces.length > 300) {
    return [...nxGraphs(nx, workspaces.slice(0, 300)), ...nxGraphs(nx, workspaces.slice(300))];
  }
  const [first] = workspaces;
  if (first === undefined) return [];
  const [folder, out] = [scratch(first), scratch({ 'graphs.json': JSON.stringify(workspaces) })];
  linkNx(folder, nx);
  const args = [join(__dirname, 'print-nx-graphs.cjs'), join(out, 'graphs.json')];
  const env = { ...nxEnv(), NX_CACHE_PROJECT_GRAPH: 'false', NX_DISABLE_DB: 'true' };
  const { code, output } = run(folder, process.execPath, args, env);
  if (code !== 0) throw new Error(`Nx failed:\n${output}`);
  return readJson(out, 'graphs.json');
}
