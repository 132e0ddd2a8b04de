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
  retrieveProjectConfigurations(
    plugins: Plugin[],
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

/** In the releases before 20.2 that have no `PluginLoader`. */
interface OldPluginLoader {
  loadNxPlugins(plugins: unknown, root: string): Promise<[Plugin[], () => void]>;
}

interface Inferred {
  /** With no default applied. */
  readonly projects: Projects;
  /** Whether they also have no `dependsOn` but those that plugins infer. */
  readonly isBare: boolean;
}

export async function readInferred(
  nx: InstalledNx,
  root: string,
  nxJson: Devkit.NxJsonConfiguration,
): Promise<Inferred> {
  if (!nxJson.plugins?.length) return { projects: {}, isBare: true };
  const internals = nx.require('nx/src/devkit-internals') as Internals;
  const bare = { ...nxJson, targetDefaults: {} };
  const loader = optional(nx, 'get-plugins') as PluginLoader | undefined;
  const old = loader ? undefined : (optional(nx, 'internal-api') as OldPluginLoader | undefined);
  if (old) {
    // These load the plugins anew for each call, so ours have to be handed in.
    const [plugins, cleanUp] = await old.loadNxPlugins(nxJson.plugins, root);
    const isBare = dropProjectLists(plugins);
    const { projects } = await internals.retrieveProjectConfigurations(plugins, root, bare);
    cleanUp();
    return { projects, isBare };
  }
  const separated = await loader?.getPluginsSeparated?.(nxJson, root);
  const isBare = dropProjectLists(
    separated?.defaultPlugins ?? (await loader?.getPlugins(root)) ?? [],
  );
  const { projects } = await internals.retrieveProjectConfigurationsWithAngularProjects(root, bare);
  return { projects, isBare };
}

function optional(nx: InstalledNx, name: string): unknown {
  try {
    return nx.require(`nx/src/project-graph/plugins/${name}`);
  } catch {
    return undefined;
  }
}

/**
 * Makes the plugins through which Nx reads `project.json` and `package.json` leave out every
 * `dependsOn`. Tells whether it found them.
 */
function dropProjectLists(plugins: readonly Plugin[]): boolean {
  const readers = plugins.filter(({ name }) => name.startsWith('nx/core/'));
  for (const { createNodes } of readers) {
    if (createNodes === undefined) continue;
    const [, original] = createNodes;
    createNodes[1] = async (...args) => withoutLists(await original(...args));
  }
  return readers.length > 0;
}

function withoutLists(results: unknown): unknown {
  const isList = (key: string, value: unknown): boolean =>
    key === 'dependsOn' && Array.isArray(value);
  return JSON.parse(
    JSON.stringify(results, (key, value: unknown) => (isList(key, value) ? undefined : value)),
  );
}
