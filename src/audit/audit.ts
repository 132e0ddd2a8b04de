import type { DraftFinding } from '../plan/draft-finding';
import { type AuditInputs, createAuditContext } from './context';
import { danglingEdges } from './hints/dangling-edge';
import { oddOnesOut } from './hints/odd-one-out';
import { shipsWithoutBuild } from './hints/ships-without-build';
import { staleCaches } from './hints/stale-cache';
import { unbuiltDependencies } from './hints/unbuilt-dependency';
import { describeMissingEdges } from './missing-edge';

/** The order that the workspace probably lacks, as its files stand. */
export function findHints(inputs: AuditInputs): DraftFinding[] {
  const context = createAuditContext(inputs);
  const missing = [...unbuiltDependencies(context), ...shipsWithoutBuild(context)];
  const dangling = danglingEdges(context);
  // A comparison with other targets is the weakest evidence, so it adds no second hint to a task.
  const unhinted = new Set(context.judged);
  for (const { task } of missing) unhinted.delete(task);
  for (const { project: name = '', target = '' } of dangling) {
    const project = context.projects.get(name);
    const task = project && context.tasksOf(project).get(target);
    if (task) unhinted.delete(task);
  }
  const odd = oddOnesOut(context, unhinted);
  return [
    ...describeMissingEdges(context, [...missing, ...odd]),
    ...dangling,
    ...staleCaches(context),
  ];
}
