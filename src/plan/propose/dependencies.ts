import { isObject, member, stringsOf, valueAt } from '../../jsonc/value';
import { isPackageJson, type Project } from '../../workspace/project';
import { selectProjects } from '../../workspace/select';

const SECTIONS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** For each project's name, the projects that its manifests depend on. Nx also follows imports. */
export function declaredDependencies(projects: readonly Project[]): Map<string, string[]> {
  const byName = new Map(projects.map((project) => [project.name, project]));
  const byPackage = new Map(
    projects.flatMap(({ name, manifests: [lowest] }) =>
      isPackageJson(lowest) ? [[member(lowest.document.value, 'name'), name] as const] : [],
    ),
  );
  const dependenciesOf = ({ manifests }: Project): string[] =>
    manifests.flatMap(({ document: { value }, at }) => {
      const implicit = stringsOf(valueAt(value, [...at.slice(0, -1), 'implicitDependencies']));
      const packages = SECTIONS.map((section) => member(value, section))
        .filter(isObject)
        .flatMap((section) => Object.keys(section));
      const wanted = implicit.some((pattern) => !pattern.startsWith('!')) ? implicit : [];
      return [
        ...selectProjects(wanted, byName).map(({ name }) => name),
        ...packages.flatMap((name) => byPackage.get(name) ?? []),
      ];
    });
  return new Map(
    projects.map((project) => [
      project.name,
      dependenciesOf(project).filter((name) => name !== project.name),
    ]),
  );
}
