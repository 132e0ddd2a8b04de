import { isObject, type Json, member, valueAt } from '../jsonc/value';
import { declaredDependencies } from './dependencies';
import { settingOf } from './nx-json';
import { type Project, targetNames } from './project';
import type { Workspace } from './workspace';

/** The package manager and `lerna publish` start these themselves, and not through Nx. */
const NPM_SCRIPT = /^(prepare|prepublishOnly|(pre|post)?(install|pack|publish|version))$/;
/** These seldom end, so a dependent that waited for one would never start. */
const SERVER = /^(dev|start|serve|watch|preview|storybook)($|[:-])|[:-]watch$/;

/**
 * The scripts whose order in `lerna run` comes from Lerna alone, sorted by name.
 *
 * Lerna makes a script wait for the same script of its dependencies, as `^name` does. It stops
 * doing so once nx.json has any default, or any package with that script has an `nx` key.
 * So give this the user's own workspace, without our wiring.
 */
export function scriptsOrderedByLerna(
  workspace: Workspace,
  defaultKeys: readonly string[] = workspace.defaults.keys(),
): string[] {
  const { lerna, nxJson, projects, budget } = workspace;
  if (!sortsThroughNx(lerna) || defaultKeys.length > 0) return [];
  const oldDefaults = settingOf(nxJson, 'targetDependencies');
  if (isObject(oldDefaults) && Object.keys(oldDefaults).length > 0) return [];

  const packagesByScript = new Map<string, Project[]>();
  for (const project of projects.filter(isLernaPackage)) {
    for (const name of targetNames(project)) {
      const packages = packagesByScript.get(name) ?? [];
      packages.push(project);
      packagesByScript.set(name, packages);
    }
  }
  const dependencies = declaredDependencies(projects, budget);
  const commands = lernaRunCommands(workspace);
  return [...packagesByScript]
    .filter(([name, packages]) => {
      if (packages.some(({ manifests }) => member(manifests[0].document.value, 'nx'))) return false;
      const runs = commands.filter((words) => words.includes(name));
      // Where the root's scripts don't show how it is run, go by its name.
      const isSorted =
        runs.length > 0 ? runs.some(keepsOrder) : !isStartedOtherwise(name, packages);
      return isSorted && oneWaitsForAnother(name, packages, dependencies);
    })
    .map(([name]) => name)
    .sort();
}

function sortsThroughNx(lerna: Json | undefined): boolean {
  const option = (key: string): Json | undefined =>
    valueAt(lerna, ['command', 'run', key]) ?? member(lerna, key);
  return (
    isObject(lerna) && option('useNx') !== false && option('sort') !== false && !option('parallel')
  );
}

function isLernaPackage({ root, manifests }: Project): boolean {
  return root !== '' && manifests[0].kind === 'package.json';
}

/** The words that follow each `lerna run` in the root's scripts. */
function lernaRunCommands({ rootPackage }: Workspace): string[][] {
  const scripts = member(rootPackage?.value, 'scripts');
  return (isObject(scripts) ? Object.values(scripts) : [])
    .flatMap((script) => (typeof script === 'string' ? script.split(/[&|;]/) : []))
    .map((command) => command.split(/[\s"',]+/))
    .filter((words) => words.includes('lerna') && words.includes('run'))
    .map((words) => words.slice(words.indexOf('run') + 1));
}

function keepsOrder(words: readonly string[]): boolean {
  return !words.includes('--parallel') && !words.includes('--no-sort');
}

function isStartedOtherwise(name: string, packages: readonly Project[]): boolean {
  const main = /^(?:pre|post)(.+)/.exec(name)?.[1];
  const runsWithMain =
    main !== undefined && packages.every(({ scripts }) => scripts.includes(main));
  return runsWithMain || NPM_SCRIPT.test(name) || SERVER.test(name);
}

/** Nx takes Lerna's edge only for a target that has no `dependsOn` of its own. */
function oneWaitsForAnother(
  name: string,
  packages: readonly Project[],
  dependencies: ReadonlyMap<string, readonly string[]>,
): boolean {
  const names = new Set(packages.map((project) => project.name));
  return packages.some(
    (project) =>
      project.manifests.every(({ targets }) => !valueAt(targets, [name, 'dependsOn'])) &&
      dependencies.get(project.name)?.some((dependency) => names.has(dependency)),
  );
}
