import { member } from '../../jsonc/value';
import { hasUnknownPlugin, mayBeInferred } from '../../workspace/plugins';
import { type Project, targetNames } from '../../workspace/project';
import { readsAngularJson } from '../../workspace/workspace';
import type { RuleContext } from '../rule-context';

/** Nx gives this one to every public package by itself. */
const BUILT_IN = 'nx-release-publish';

/** The projects and targets that are known to exist, and those that no file would show. */
export class KnownNames {
  readonly projects: readonly Project[];
  private readonly context: RuleContext;
  private readonly inGraph: ReadonlyMap<string, readonly string[]>;

  constructor(context: RuleContext) {
    const { workspace, pluginProjects, graph } = context;
    this.context = context;
    this.projects = [...workspace.projects, ...pluginProjects];
    this.inGraph = new Map(
      graph?.projects.map(({ root, targets }) => [root, targets.map(({ name }) => name)]),
    );
  }

  /** `name` may be a binding's glob. */
  hasTarget(name: string, projects = this.projects): boolean {
    const { requirements } = this.context;
    const isNamed = (other: string): boolean => requirements.standsFor(name, other);
    const isIn = (project: Project): boolean =>
      requirements.isIn(project, name) || this.inGraph.get(project.root)?.some(isNamed) === true;
    return name === BUILT_IN || projects.some(isIn);
  }

  targets(): string[] {
    return [...this.projects.flatMap(targetNames), ...[...this.inGraph.values()].flat()];
  }

  mayHideTarget(name: string): boolean {
    const { workspace, requirements, graph, hasPlugins } = this.context;
    if (graph) return false;
    const isPattern = requirements.get(name)?.pattern?.glob === name;
    const mayInfer = isPattern ? hasPlugins : mayBeInferred(workspace.nxJson, name);
    return mayInfer || readsAngularJson(workspace);
  }

  /** Nx's own plugins can make a project of a package outside the workspaces, or of the root. */
  mayHideProject(pattern: string): boolean {
    const { workspace, graph, hasPlugins } = this.context;
    if (graph) return false;
    const isRoot = pattern === '.' || pattern === member(workspace.rootPackage?.value, 'name');
    const mayInfer = hasPlugins && workspace.otherPackages.some((root) => root !== '' || isRoot);
    return mayInfer || hasUnknownPlugin(workspace.nxJson) || readsAngularJson(workspace);
  }
}
