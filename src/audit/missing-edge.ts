// Turns the edges that tasks lack into findings: one entry for each cause, with the edit that ends it.
import { bindingsOf, type Stage } from '../lifecycle/stage';
import type { DraftFinding } from '../plan/draft-finding';
import { exclusion } from '../plan/exclusion';
import type { FindingId } from '../plan/finding';
import { describeEdge } from '../workspace/edge';
import { dependsOnOf } from '../workspace/layer';
import { scriptsOrderedByLerna } from '../workspace/lerna';
import { mayInferEdges } from '../workspace/plugins';
import { type AuditContext, type AuditedTask, placeOf } from './context';
import { groupBy, listSome } from './lists';

/** Completes a sentence about the target. */
export type Evidence = (names: string, edge: string) => string;

export interface MissingEdge {
  readonly id: FindingId;
  readonly task: AuditedTask;
  /** As `dependsOn` spells it, such as `^build`. */
  readonly edge: string;
  /** The names that the evidence is about. Those of one entry are listed together. */
  readonly names: readonly string[];
  /** Hints with the same function and edge are one entry. */
  readonly evidence: Evidence;
}

/** One entry. `say` completes a sentence about any of the items, and is asked for each and for all. */
export function draftEntry<T extends { readonly task: AuditedTask }>(
  id: FindingId,
  items: readonly T[],
  say: (items: readonly T[]) => string,
): DraftFinding[] {
  const names = [...new Set(items.map(({ task }) => task.name))];
  const projects = new Set(items.map(({ task }) => task.project));
  const where =
    projects.size > 1
      ? `${projects.size} projects`
      : listSome([...projects].map(({ name }) => name));
  const cause = `${names.length > 1 ? 'Each of ' : ''}${listSome(names)} in ${where} ${say(items)}`;
  return items.map((item) => {
    const { project, name } = item.task;
    const { file, at } = placeOf(item.task);
    const message = `\`${project.name}:${name}\` ${say([item])}`;
    return { id, file, at, project: project.name, target: name, message, cause };
  });
}

export function describeMissingEdges(
  context: AuditContext,
  missing: readonly MissingEdge[],
): DraftFinding[] {
  const editOf = editFinder(context);
  const byLerna = missing.length > 0 ? scriptsOrderedByLerna(context.workspace) : [];
  return groupBy(missing, ({ evidence }) => evidence)
    .flatMap((alike) => groupBy(alike, ({ edge }) => edge))
    .flatMap((entry) => {
      const [{ id, edge, evidence }] = entry;
      return draftEntry(id, entry, (some) => {
        const names = listSome(some.flatMap((one) => one.names));
        return `${evidence(names, edge)} ${describeEdits(some.map(editOf), byLerna)}`;
      });
    });
}

interface Edit {
  /** `wiring`: the lifecycle has the edge, and the files don't yet. */
  readonly place: 'stage' | 'wiring' | 'default' | 'project';
  readonly edge: string;
  /** Of the stage, the default or the project's target. */
  readonly name: string;
}

function describeEdits(edits: readonly Edit[], byLerna: readonly string[]): string {
  const sentences = groupBy(edits, ({ place, edge }) => `${place} ${edge}`).map((alike) => {
    const [{ place, edge }] = alike;
    const names = listSome(alike.map(({ name }) => name));
    const add = `Add \`${JSON.stringify(edge)}\` to`;
    if (place === 'wiring')
      return `The stage ${names} has the edge: run \`nx-lifecycle\` to write it.`;
    if (place === 'stage') return `${add} the stage ${names}, and run \`nx-lifecycle\`.`;
    if (place === 'default') return `${add} \`dependsOn\` of ${names} in \`targetDefaults\`.`;
    return `${add} \`dependsOn\` of ${names} in the project, and keep the edges that it has.`;
  });
  if (byLerna.length > 0 && edits.some(({ place }) => place === 'default' || place === 'project')) {
    const edges = listSome(byLerna.map((name) => `^${name}`));
    sentences.push(
      `Lerna then no longer adds ${edges} itself, so state that in \`targetDefaults\` too.`,
    );
  }
  return sentences.join(' ');
}

/** The lifecycle where it binds the target, since the check then guards the edge. Else Nx's files. */
function editFinder(context: AuditContext): (missing: MissingEdge) => Edit {
  const stageOf = stageFinder(context);
  return ({ task, edge }) => {
    const { target, of } = context.edges.read(edge);
    const stage = typeof of === 'string' ? stageOf(task.name, task) : undefined;
    const earlier = stageOf(target);
    if (!stage || (of === 'self' && earlier === stage))
      return { ...listToEdit(context, task, edge), edge };
    const prefix = of === 'self' ? '' : '^';
    const stated = prefix + (earlier?.name ?? target);
    const place = stage.dependsOn.map(describeEdge).includes(stated) ? 'wiring' : 'stage';
    return { place, edge: stated, name: stage.name };
  };
}

/** Gives the stage of a bound target, unless `exclude` leaves the given task alone. */
export function stageFinder({
  lifecycle,
  workspace,
}: AuditContext): (name: string, task?: AuditedTask) => Stage | undefined {
  if (lifecycle === undefined) return () => undefined;
  const meter = workspace.budget.meterFor(lifecycle.source.document.path);
  const isExcluded = exclusion(lifecycle.exclude, meter);
  const bound = new Map(
    lifecycle.stages.flatMap((stage) =>
      bindingsOf(stage).map(
        ({ target, exclude }) => [target, { stage, skips: exclusion(exclude, meter) }] as const,
      ),
    ),
  );
  return (name, task) => {
    const binding = bound.get(name);
    const isLeftAlone = task && (isExcluded(task.project) || binding?.skips(task.project));
    return isLeftAlone ? undefined : binding?.stage;
  };
}

function listToEdit(
  { workspace, hasProjectCycle }: AuditContext,
  { name, target }: AuditedTask,
  edge: string,
): Omit<Edit, 'edge'> {
  const { key = name, own, defaults } = target;
  const isDropped = target.key !== undefined && defaults.length === 0;
  // A key such as `nx:run-commands` is shared by targets that have nothing to do with each other.
  const isShared = key.startsWith('nx:');
  // A default's first list would replace the edges that a plugin infers for other projects.
  const hidesInferred =
    key === name &&
    !defaults.some(({ config }) => dependsOnOf(config)) &&
    mayInferEdges(workspace.nxJson, name);
  // In a default, the edge would also reach the projects that depend on each other.
  const mayCycle = hasProjectCycle && edge === `^${name}`;
  return mayCycle ||
    isDropped ||
    isShared ||
    hidesInferred ||
    own.some(({ config }) => dependsOnOf(config))
    ? { place: 'project', name }
    : { place: 'default', name: key };
}
