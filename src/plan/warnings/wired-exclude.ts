import { type Project, topManifest } from '../../workspace/project';
import { type DraftFinding, draftOnProject } from '../draft-finding';
import type { RuleContext } from '../rule-context';

/** An excluded project's files are never changed, so what it was given before is still there. */
export function warnOfWiredExclude(context: RuleContext, project: Project): DraftFinding[] {
  const earlier = [...context.unwireProject(project).earlier];
  const recorded = earlier.find(([, { list }]) => list?.wasRecorded);
  // Only the chain names a target so, while a `{}` with a stage's name may be the user's.
  const isOurs = (name: string): boolean =>
    context.lifecycle.wiring === 'direct' || name.endsWith(':_');
  const [name, target] = recorded ?? earlier.find(([one, { stub }]) => stub && isOurs(one)) ?? [];
  if (name === undefined || target === undefined) return [];
  const { at } =
    project.manifests.find(({ document }) => document.path === target.file) ?? topManifest(project);
  const text = recorded
    ? 'is excluded but still has edges of the wiring, which no longer follow the lifecycle. Delete those that `metadata.lifecycle` names, and that record.'
    : 'is excluded but still has stubs, so Nx keeps it in the order, unchecked. Delete its stubs, and any edges to hooks.';
  return [
    draftOnProject('wired-exclude', { file: target.file, at: [...at, name] }, project, text, name),
  ];
}
