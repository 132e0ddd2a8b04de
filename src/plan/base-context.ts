import type { PlanInputs } from '../inputs/load-inputs';
import { cached } from '../workspace/cached';
import { Edges } from '../workspace/edge';
import type { NxVersion } from '../workspace/nx-version';
import type { Project } from '../workspace/project';
import type { ProjectsByName } from '../workspace/select';
import { exclusion, type IsExcluded } from './exclusion';
import { withInferredTargets } from './inferred';
import { Lists } from './lists';
import { compileRequirements } from './requirements/compile';
import type { Requirements } from './requirements/requirement';

/** What follows from the lifecycle and the files as they are, before anything is unwired. */
export interface BaseContext extends PlanInputs {
  readonly nx: NxVersion;
  readonly hasPlugins: boolean;
  readonly edges: Edges;
  readonly lists: Lists;
  readonly requirements: Requirements;
  readonly isExcluded: IsExcluded;
  /** Whether `exclude`, the lifecycle's or the binding's, leaves this target of the project alone. */
  readonly isLeftAlone: (project: Project, target: string) => boolean;
  /** The projects that only a plugin knows. Empty unless Nx was asked. */
  readonly pluginProjects: readonly Project[];
}

export function createBaseContext({ lifecycle, workspace: files, graph }: PlanInputs): BaseContext {
  const { projects, pluginProjects } = withInferredTargets(files.projects, graph, lifecycle.stages);
  const workspace = { ...files, projects };
  const edges = new Edges(byPossibleName([...projects, ...pluginProjects]), workspace.nx);
  const requirements = compileRequirements(lifecycle, workspace, edges);
  const meter = workspace.budget.meterFor(lifecycle.source.document.path);
  const isExcluded = exclusion(lifecycle.exclude, meter);
  const exceptions = new Map<readonly string[], IsExcluded>();
  const isException = (project: Project, patterns: readonly string[] = []): boolean =>
    patterns.length > 0 && cached(exceptions, patterns, () => exclusion(patterns, meter))(project);
  return {
    lifecycle,
    workspace,
    graph,
    nx: workspace.nx,
    hasPlugins: workspace.nxJson.plugins.length > 0,
    edges,
    lists: new Lists(edges),
    requirements,
    isExcluded,
    isLeftAlone: (project, target) =>
      isExcluded(project) || isException(project, requirements.get(target)?.exclude),
    pluginProjects,
  };
}

function byPossibleName(projects: readonly Project[]): ProjectsByName {
  const byName = new Map<string, Project>();
  for (const project of projects) byName.set(project.name, project);
  for (const project of projects) {
    const { otherName } = project;
    if (otherName !== undefined && !byName.has(otherName)) byName.set(otherName, project);
  }
  return byName;
}
