import type { Inputs } from '../inputs/load-inputs';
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
    isExcluded: exclusion(
      lifecycle.exclude,
      workspace.budget.meterFor(lifecycle.source.document.path),
    ),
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
