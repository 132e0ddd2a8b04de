import { isObject, member, stringsOf, valueAt } from '../jsonc/value';
import type { Project } from './project';
import { selectProjects } from './select';

const SECTIONS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** For each project's name, the projects that its manifests depend on. Nx also follows imports. */
export function declaredDependencies(projects: readonly Project[]): Map<string, string[]> {
  const byName = new Map(projects.map((project) => [project.name, project]));
  const byPackage = new Map(
    projects.flatMap(({ name, manifests: [lowest] }) =>
      lowest.kind === 'package.json'
        ? [[member(lowest.document.value, 'name'), name] as const]
        : [],
    ),
  );
  const dependenciesOf = ({ manifests }: Project): string[] => {
    const packages = manifests
      .flatMap(({ document }) => SECTIONS.map((section) => member(document.value, section)))
      .filter(isObject)
      .flatMap((section) => Object.keys(section).flatMap((name) => byPackage.get(name) ?? []));
    const implicit = manifests.flatMap(({ document, at }) =>
      stringsOf(valueAt(document.value, [...at.slice(0, -1), 'implicitDependencies'])),
    );
    // The empty pattern keeps a leading `!` from meaning "all but".
    return selectProjects(['', ...packages, ...implicit], byName).map(({ name }) => name);
  };
  return new Map(
    projects.map((project) => [
      project.name,
      dependenciesOf(project).filter((name) => name !== project.name),
    ]),
  );
}
