import type { Json } from '../../jsonc/value';
import type { Edges } from '../../workspace/edge';
import type { GraphProject } from '../../workspace/graph';
import { dependsOnOf, type Layer, SPREAD, type Target } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import { type DraftFinding, draftOnTarget, listEdges } from '../draft-finding';
import type { RuleContext } from '../rule-context';

/** The inferred edges that Nx no longer gives a wired target, since a list in a file replaces them. */
export function findHiddenEdges(
  context: RuleContext,
  project: Project,
  node: GraphProject,
): DraftFinding[] {
  const { requirements, edges, workspace } = context;
  return node.targets.flatMap(({ name, dependsOn, inferred }) => {
    const requirement = requirements.get(name);
    if (requirement === undefined || requirement.needs.length === 0) return [];
    const hidden = (inferred?.dependsOn ?? []).filter(
      (entry) => entry !== SPREAD && !isKept(edges, node.name, name, dependsOn, entry),
    );
    // The specs under one pattern are one cause, and a pattern among the project's targets wins.
    const glob = requirement.pattern?.glob ?? name;
    const wiredAs = project.inferred?.has(glob) ? glob : name;
    const target =
      hidden.length > 0 ? resolveTarget(project, wiredAs, workspace.defaults) : undefined;
    if (target === undefined) return [];

    const { own } = context.unwireProject(project);
    const users = hidingLayer(resolveTarget(own, name, context.own.defaults));
    const layer = users ?? hidingLayer(target);
    if (layer === undefined) return [];
    const place = { file: layer.file, at: [...layer.at, 'dependsOn'] };
    const lost = `does not wait for ${listEdges(hidden)}, which a plugin infers`;
    const [id, cause] =
      users !== undefined
        ? ([
            'overridden-edges',
            'your own `dependsOn` replaces that. Copy the edges in if you need them',
          ] as const)
        : ([
            'lost-edge',
            'a `dependsOn` of the wiring replaces that. Give the target a list in its project.json that has these edges too',
          ] as const);
    return draftOnTarget(id, place, project, wiredAs, `${lost}: ${cause}.`);
  });
}

function hidingLayer(target: Target | undefined): Layer | undefined {
  const layers = [...(target?.defaults ?? []), ...(target?.own ?? [])];
  return layers.findLast(({ config }) => dependsOnOf(config)?.includes(SPREAD) === false);
}

/** An edge that names only the task's own project is a local edge, and Nx drops one to the task itself. */
function isKept(
  edges: Edges,
  project: string,
  name: string,
  list: readonly Json[],
  entry: Json,
): boolean {
  const asLocal = (one: Json): Json => {
    const { target, of, forward } = edges.read(one);
    const isOwn = typeof of !== 'string' && of.length === 1 && of[0] === project;
    return isOwn ? edges.spell(target, forward) : one;
  };
  return edges.local(asLocal(entry)) === name || edges.covers(list.map(asLocal), asLocal(entry));
}
