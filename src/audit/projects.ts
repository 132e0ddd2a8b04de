// The projects as the audit sees them: with Nx's answer, or else with a guess at what it would add.
import { type Json, member } from '../jsonc/value';
import { withInferredTargets } from '../plan/inferred';
import { declaredDependencies } from '../workspace/dependencies';
import type { Graph, InferredTarget } from '../workspace/graph';
import { dependsOnOf } from '../workspace/layer';
import { scriptsOrderedByLerna } from '../workspace/lerna';
import { mayBeInferred } from '../workspace/plugins';
import { type Project, runsOwn, targetNames } from '../workspace/project';
import type { Workspace } from '../workspace/workspace';
import { packageOf } from './entry-points';
import { remembered } from './lists';

export const RELEASE_PUBLISH = 'nx-release-publish';

const PUBLISH_TARGET: InferredTarget = {
  executor: '@nx/js:release-publish',
  dependsOn: [`^${RELEASE_PUBLISH}`],
};

export interface KnownProjects {
  readonly projects: readonly Project[];
  /** By project name. Only Nx's answer has those that come from imports. */
  readonly dependencies: ReadonlyMap<string, readonly string[]>;
}

export function knownProjects(
  workspace: Workspace,
  graph: Graph | undefined,
  hasNxJs: boolean,
): KnownProjects {
  const known = withInferredTargets(workspace.projects, graph, []);
  const guess = graph ? () => [] : pluginGuesser(workspace);
  const byLerna = new Set(scriptsOrderedByLerna(workspace));
  const projects = [...known.projects, ...known.pluginProjects].map((project) => {
    const manifest = packageOf(project);
    const added = new Map(guess(project));
    // With `@nx/js` installed, Nx gives this target to every package that is not private.
    if (hasNxJs && manifest && !member(manifest, 'private')) {
      added.set(RELEASE_PUBLISH, PUBLISH_TARGET);
    }
    for (const name of project.scripts) {
      if (byLerna.has(name)) added.set(name, { dependsOn: [`^${name}`] });
    }
    if (added.size === 0) return project;
    return { ...project, inferred: new Map([...added, ...(project.inferred ?? [])]) };
  });
  return {
    projects,
    dependencies: graph
      ? dependenciesIn(graph, projects)
      : declaredDependencies(projects, workspace.budget),
  };
}

/**
 * Takes each target that a plugin may infer to exist, and to wait for the dependencies. So what the
 * files don't show can hide a hint, but never cause one.
 */
function pluginGuesser({
  nxJson,
  defaults,
}: Workspace): (project: Project) => [string, InferredTarget][] {
  if (nxJson.plugins.length === 0) return () => [];
  const inDefaults = defaults
    .keys()
    .flatMap((key) => defaults.entries(key).flatMap(({ config }) => namesIn(config)));
  const guess = remembered((name: string): [string, InferredTarget][] =>
    mayBeInferred(nxJson, name) ? [[name, { dependsOn: [`^${name}`, '^build'] }]] : [],
  );
  const shared = [...new Set(['build', ...inDefaults])].flatMap(guess).slice(0, MOST_GUESSES);
  return (project) => {
    const layers = project.manifests.flatMap(({ tuned }) => tuned);
    const own = [...targetNames(project), ...layers.flatMap(([, { config }]) => namesIn(config))];
    return [...shared, ...own.flatMap(guess)].filter(([name]) => !runsOwn(project, name));
  };
}

/** Each project gets a guess for every name in the defaults' lists, so their number is bounded. */
const MOST_GUESSES = 50;

/** The targets of its own project that a target's list names. */
function namesIn(config: Json): string[] {
  return (dependsOnOf(config) ?? []).flatMap((entry) => {
    const name = member(entry, 'target') ?? entry;
    return typeof name === 'string' && !/^\^|[*{]|^\.\.\.$/.test(name) ? name : [];
  });
}

/** Nx may know a project by another name than its files suggest, so they are matched by root. */
function dependenciesIn(graph: Graph, projects: readonly Project[]): Map<string, string[]> {
  const byRoot = new Map(projects.map(({ root, name }) => [root, name]));
  const ours = new Map(graph.projects.map(({ root, name }) => [name, byRoot.get(root) ?? name]));
  const rename = (name: string): string => ours.get(name) ?? name;
  return new Map(graph.projects.map((node) => [rename(node.name), node.dependencies.map(rename)]));
}
