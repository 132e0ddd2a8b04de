import type { MatchBudget } from '../files/budget';
import { isObject, type Json, member, stringsOf } from '../jsonc/value';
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
  const byName = new Map<string, Project>();
  const packages = new Map<Json | undefined, Project>();
  for (const project of projects) {
    const { kind, document } = project.manifests[0];
    byName.set(project.name, project);
    if (kind === 'package.json') packages.set(member(document.value, 'name'), project);
  }
  const isProject = (name: string): boolean => byName.has(name);
  const dependencies = new Map<string, string[]>();
  for (const project of projects) {
    let names = packageDependencies(project, packages);
    for (const { kind, document } of project.manifests) {
      const settings = kind === 'package.json' ? member(document.value, 'nx') : document.value;
      const implicit = member(settings, 'implicitDependencies');
      if (implicit !== undefined) names = names.concat(stringsOf(implicit));
    }
    if (!names.every(isProject)) {
      const meter = budget?.meterFor(topManifest(project).document.path);
      // The empty pattern keeps a leading `!` from meaning "all but".
      names = selectProjects(['', ...names], byName, meter).map(({ name }) => name);
    }
    const distinct = names.length > 1 ? [...new Set(names)] : names;
    dependencies.set(
      project.name,
      distinct.filter((name) => name !== project.name),
    );
  }
  return dependencies;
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
