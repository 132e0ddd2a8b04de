// Lays what Nx has said about its plugins under the files, so that the same rules see both.
import { childPath } from '../files/folder';
import { parseDocument } from '../jsonc/parse/document';
import type { Json } from '../jsonc/value';
import { prefixOf } from '../lifecycle/patterns';
import { type Binding, bindingsOf, type Stage, staysInProject, targetOf } from '../lifecycle/stage';
import type { Graph, GraphProject, InferredTarget } from '../workspace/graph';
import { declares, manifestOf, type Project, runsOwn } from '../workspace/project';
import { compileGlob } from '../files/glob';
import { includesEntry } from './lists';

export interface InferredProjects {
  /** The projects that the files show, each with its inferred targets. */
  readonly projects: readonly Project[];
  /** Those that only a plugin knows. They have no file to edit. */
  readonly pluginProjects: readonly Project[];
}

export function withInferredTargets(
  projects: readonly Project[],
  graph: Graph | undefined,
  stages: readonly Stage[],
): InferredProjects {
  if (graph === undefined) return { projects, pluginProjects: [] };
  const patterns = stages.flatMap(bindingsOf).filter(({ target }) => prefixOf(target));
  const byRoot = new Map(graph.projects.map((node) => [node.root, node]));
  const roots = new Set(projects.map(({ root }) => root));
  const attach = (project: Project): Project => {
    const node = byRoot.get(project.root);
    return node ? { ...project, inferred: inferredTargets(project, node, patterns) } : project;
  };
  return {
    projects: projects.map(attach),
    pluginProjects: graph.projects
      .filter(({ root }) => !roots.has(root))
      .map((node) => attach(withoutFiles(node))),
  };
}

function inferredTargets(
  project: Project,
  { targets }: GraphProject,
  patterns: readonly Binding[],
): Map<string, InferredTarget> {
  const found = new Map<string, InferredTarget>();
  for (const { name, inferred } of targets) {
    if (inferred && (inferred.dependsOn.length > 0 || !runsOwn(project, name)))
      found.set(name, inferred);
  }
  return groupSpecs(
    project,
    found,
    patterns.map(({ nxName }) => nxName),
  );
}

/**
 * Spec files come and go, so the inferred targets that a glob matches are wired as one, under the
 * glob's name. As in Nx, the longest glob takes a target.
 */
export function groupSpecs(
  project: Project,
  inferred: ReadonlyMap<string, InferredTarget>,
  globs: readonly string[],
): Map<string, InferredTarget> {
  const found = new Map(inferred);
  let left = [...inferred].filter(([name]) => !declares(project, name));
  for (const glob of globs.toSorted((a, b) => b.length - a.length)) {
    const matches = compileGlob(glob);
    const specs = left.filter(([name]) => matches(name));
    left = left.filter(([name]) => !matches(name));
    const isToSpec = (entry: Json): boolean =>
      staysInProject(entry) && matches(targetOf(entry) ?? '');
    const dependsOn: Json[] = [];
    for (const entry of specs.flatMap(([, spec]) => spec.dependsOn)) {
      if (!isToSpec(entry) && !includesEntry(dependsOn, entry)) dependsOn.push(entry);
    }
    if (specs[0]) found.set(glob, { executor: specs[0][1].executor, dependsOn });
  }
  return found;
}

function withoutFiles({ name, root, tags }: GraphProject): Project {
  const path = childPath(root, 'project.json');
  const document = parseDocument(path, Buffer.from(JSON.stringify({ tags })));
  return {
    name,
    root,
    scripts: [],
    manifests: [manifestOf('project.json', document, {})],
  };
}
