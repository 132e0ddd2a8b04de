import type { Inputs } from '../inputs/load-inputs';
import { bindingsOf } from '../lifecycle/stage';
import { Edges } from '../workspace/edge';
import type { NxVersion } from '../workspace/nx-version';
import type { Project } from '../workspace/project';
import type { ProjectsByName } from '../workspace/select';
import { exclusion, type IsExcluded } from './exclusion';
import { findGathering, type Gathering } from './gathering';
import { withInferredTargets } from './inferred';
import { Lists } from './lists';
import { type FormerChain, readFormerChain } from './ownership/former-chain';
import { compileRequirements } from './requirements/compile';
import type { Requirements } from './requirements/requirement';

/** What every rule works from. One run owns it, and the caches in it. */
export interface RuleContext extends Inputs {
  readonly nx: NxVersion;
  readonly hasPlugins: boolean;
  readonly edges: Edges;
  readonly lists: Lists;
  readonly requirements: Requirements;
  readonly former: FormerChain;
  readonly isExcluded: IsExcluded;
  /** Whether `exclude`, the lifecycle's or the binding's, leaves this target of the project alone. */
  readonly isLeftAlone: (project: Project, target: string) => boolean;
  /** The projects that only a plugin knows. Empty unless Nx was asked. */
  readonly pluginProjects: readonly Project[];
  readonly gathering: Gathering;
}

export function createContext({ lifecycle, workspace: files, graph }: Inputs): RuleContext {
  const { projects, pluginProjects } = withInferredTargets(files.projects, graph, lifecycle.stages);
  const workspace = { ...files, projects };
  const { nx } = workspace;
  const edges = new Edges(byPossibleName([...projects, ...pluginProjects]), nx);
  const requirements = compileRequirements(lifecycle, workspace, edges);
  const meter = workspace.budget.meterFor(lifecycle.source.document.path);
  const isExcluded = exclusion(lifecycle.exclude, meter);
  const exceptions = new Map(
    lifecycle.stages
      .flatMap(bindingsOf)
      .map(({ nxName, exclude }) => [nxName, exclusion(exclude, meter)]),
  );
  const bindingOf = (target: string): string => requirements.get(target)?.pattern?.glob ?? target;
  return {
    lifecycle,
    workspace,
    graph,
    nx,
    hasPlugins: workspace.nxJson.plugins.length > 0,
    edges,
    lists: new Lists(edges),
    requirements,
    former: readFormerChain(workspace, requirements),
    isExcluded,
    isLeftAlone: (project, target) =>
      isExcluded(project) || exceptions.get(bindingOf(target))?.(project) === true,
    pluginProjects,
    gathering: findGathering(workspace, requirements, graph && [...projects, ...pluginProjects]),
  };
}

function byPossibleName(projects: readonly Project[]): ProjectsByName {
  const byName = new Map(projects.map((project) => [project.name, project]));
  for (const project of projects) {
    const { otherName } = project;
    if (otherName !== undefined && !byName.has(otherName)) byName.set(otherName, project);
  }
  return byName;
}
