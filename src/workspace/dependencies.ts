import type { MatchBudget } from '../files/budget';
import { isObject, type Json, member, stringsOf, valueAt } from '../jsonc/value';
import { type Project, topManifest } from './project';
import { allows } from './range';
import { selectProjects } from './select';

const SECTIONS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

type Packages = ReadonlyMap<Json | undefined, Project>;

/** For each project's name, the projects that its manifests depend on. Nx also follows imports. */
export function declaredDependencies(
  projects: readonly Project[],
  budget?: MatchBudget,
): Map<string, string[]> {
  const byName = new Map(projects.map((project) => [project.name, project]));
  const packages: Packages = new Map(
    projects
      .filter(({ manifests }) => manifests[0].kind === 'package.json')
      .map((project) => [member(project.manifests[0].document.value, 'name'), project]),
  );
  const dependenciesOf = (project: Project): Set<string> => {
    const names = packageDependencies(project, packages);
    const implicit = project.manifests.flatMap(({ document, at }) =>
      stringsOf(valueAt(document.value, [...at.slice(0, -1), 'implicitDependencies'])),
    );
    if (implicit.every((name) => byName.has(name))) return new Set([...names, ...implicit]);
    const meter = budget?.meterFor(topManifest(project).document.path);
    // The empty pattern keeps a leading `!` from meaning "all but".
    const patterns = new Set(['', ...names, ...implicit]);
    return new Set(selectProjects([...patterns], byName, meter).map(({ name }) => name));
  };
  return new Map(
    projects.map((project) => [
      project.name,
      [...dependenciesOf(project)].filter((name) => name !== project.name),
    ]),
  );
}

function packageDependencies({ manifests: [lowest] }: Project, packages: Packages): string[] {
  const names: string[] = [];
  for (const key of lowest.kind === 'package.json' ? SECTIONS : []) {
    const section = member(lowest.document.value, key);
    if (!isObject(section)) continue;
    for (const name of Object.keys(section)) {
      const project = packages.get(name);
      if (project && isLocal(section[name], project)) names.push(project.name);
    }
  }
  return names;
}

/** A range that leaves out the project's version means a published release of it. */
function isLocal(range: Json | undefined, { manifests }: Project): boolean {
  const version = member(manifests[0].document.value, 'version');
  if (typeof range !== 'string' || typeof version !== 'string') return true;
  // The usual spellings are spared the parsing of a range.
  const isPlain = range === '*' || range.includes(':') || range.replace(/^[\^~]/, '') === version;
  return isPlain || allows(range, version);
}
