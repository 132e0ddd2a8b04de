// Nx has no public call for what plugins infer before `targetDefaults` and project files apply.
import type * as Devkit from '@nx/devkit';
import type { InstalledNx } from './load-nx';

/** By root. */
export type Projects = Record<string, Devkit.ProjectConfiguration | undefined>;

export interface Internals {
  retrieveProjectConfigurationsWithAngularProjects(
    root: string,
    nxJson: Devkit.NxJsonConfiguration,
  ): Promise<{ projects: Projects }>;
  readNxJsonFromDisk(root: string): Devkit.NxJsonConfiguration;
}

type CreateNodes = (...args: unknown[]) => Promise<unknown>;

interface Plugin {
  readonly name: string;
  readonly createNodes?: [string, CreateNodes];
}

interface PluginLoader {
  /** Only from Nx 23, where `getPlugins` takes other arguments. */
  getPluginsSeparated?(nxJson: object, root: string): Promise<{ defaultPlugins: Plugin[] }>;
  getPlugins(root: string): Promise<Plugin[]>;
}

/** The projects with no default applied, and no `dependsOn` but those that plugins infer. */
export async function readInferred(
  nx: InstalledNx,
  root: string,
  nxJson: Devkit.NxJsonConfiguration,
): Promise<Projects> {
  if (!nxJson.plugins?.length) return {};
  for (const { createNodes } of await ownPlugins(nx, root, nxJson)) {
    if (createNodes === undefined) continue;
    const [, original] = createNodes;
    createNodes[1] = async (...args) => withoutLists(await original(...args));
  }
  const internals = nx.require('nx/src/devkit-internals') as Internals;
  const bare = { ...nxJson, targetDefaults: {} };
  return (await internals.retrieveProjectConfigurationsWithAngularProjects(root, bare)).projects;
}

/** The plugins through which Nx reads `project.json` and `package.json`. It loads them once. */
async function ownPlugins(nx: InstalledNx, root: string, nxJson: object): Promise<Plugin[]> {
  try {
    const loader = nx.require('nx/src/project-graph/plugins/get-plugins') as PluginLoader;
    const separated = await loader.getPluginsSeparated?.(nxJson, root);
    const plugins = separated?.defaultPlugins ?? (await loader.getPlugins(root));
    return plugins.filter(({ name }) => name.startsWith('nx/core/'));
  } catch {
    // Early releases lack this module. A project's own list then passes for the inferred one.
    return [];
  }
}

function withoutLists(results: unknown): unknown {
  const isList = (key: string, value: unknown): boolean =>
    key === 'dependsOn' && Array.isArray(value);
  return JSON.parse(
    JSON.stringify(results, (key, value: unknown) => (isList(key, value) ? undefined : value)),
  );
}
