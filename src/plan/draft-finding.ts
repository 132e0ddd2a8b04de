import type { Json } from '../jsonc/value';
import { listNames } from '../lifecycle/names';
import { describeEdge } from '../workspace/edge';
import type { Place } from '../workspace/layer';
import type { Project } from '../workspace/project';
import type { Finding, FindingId } from './finding';

export { describeEdge };

/** A finding as a rule makes it. Its line is looked up later, since that takes a second parse. */
export type Note = Omit<Finding, 'severity' | 'line' | 'at'> & Place;

export function note(id: FindingId, { file, at }: Place, message: string, target?: string): Note {
  return { id, file, at, target, message, cause: message };
}

/** `predicate` completes a sentence whose subject is the target, in `project` or in the defaults. */
export function noteOnTarget(
  id: FindingId,
  { file, at }: Place,
  project: Project | undefined,
  target: string,
  predicate: string,
): Note {
  if (project === undefined) {
    return note(id, { file, at }, `The default for \`${target}\` ${predicate}`, target);
  }
  const message = `\`${project.name}:${target}\` ${predicate}`;
  return {
    id,
    file,
    at,
    project: project.name,
    target,
    message,
    cause: `\`${target}\` ${predicate}`,
  };
}

export function listEdges(entries: readonly Json[]): string {
  return listNames(entries.map(describeEdge));
}
