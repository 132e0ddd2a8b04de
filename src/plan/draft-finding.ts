import type { Json, JsonPath } from '../jsonc/value';
import type { Lifecycle } from '../lifecycle/lifecycle';
import { listNames } from '../lifecycle/names';
import { describeEdge } from '../workspace/edge';
import type { Place } from '../workspace/layer';
import type { Finding, FindingId } from './finding';

/** A finding as a rule makes it. Its line is looked up later, since that takes a second parse. */
export type DraftFinding = Omit<Finding, 'severity' | 'line' | 'at'> & Place;

export function draft(
  id: FindingId,
  { file, at }: Place,
  message: string,
  target?: string,
): DraftFinding {
  return { id, file, at, target, message, cause: message };
}

/** `predicate` completes a sentence whose subject is the target, in `project` or in the defaults. */
export function draftOnTarget(
  id: FindingId,
  { file, at }: Place,
  project: { readonly name: string } | undefined,
  target: string,
  predicate: string,
): DraftFinding {
  if (project === undefined) {
    return draft(id, { file, at }, `The default for \`${target}\` ${predicate}`, target);
  }
  const message = `\`${project.name}:${target}\` ${predicate}`;
  const cause = `\`${target}\` ${predicate}`;
  return { id, file, at, project: project.name, target, message, cause };
}

/** `predicate` completes a sentence whose subject is the project. */
export function draftOnProject(
  id: FindingId,
  { file, at }: Place,
  { name: project }: { readonly name: string },
  predicate: string,
  target?: string,
): DraftFinding {
  const message = `\`${project}\` ${predicate}`;
  return { id, file, at, project, target, message, cause: `Each of these projects ${predicate}` };
}

export function placeInLifecycle({ source }: Lifecycle, ...at: JsonPath): Place {
  return { file: source.document.path, at: [...source.at, ...at] };
}

export function listEdges(entries: readonly Json[]): string {
  return listNames(entries.map(describeEdge));
}

/** As in "before `codegen` and before the `build` of its dependencies". */
export function beforeEdges(entries: readonly Json[]): string {
  const names = entries.map(describeEdge);
  const own = names.filter((name) => !name.startsWith('^'));
  const upstream = names.filter((name) => name.startsWith('^')).map((name) => name.slice(1));
  return [
    ...(own.length > 0 ? [`before ${listNames(own)}`] : []),
    ...(upstream.length > 0 ? [`before the ${listNames(upstream)} of its dependencies`] : []),
  ].join(' and ');
}
