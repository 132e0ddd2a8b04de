import { member, without } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { startOf } from '../../lifecycle/stage';
import { runsSomething } from '../../workspace/layer';
import {
  declares,
  type Manifest,
  type Project,
  topManifest,
  withTargets,
} from '../../workspace/project';
import { type DraftFinding, draftOnProject } from '../draft-finding';
import type { FindingId } from '../finding';
import { isMarked } from '../ownership/marker';
import { isBareStub } from '../ownership/stub-records';
import { hasRecordKey, recordOn } from '../ownership/project-records';
import { isGenerated } from '../requirements/requirement';
import { type RuleResult, unchanged } from '../rule';
import type { RuleContext } from '../rule-context';
import { layersWhere } from '../target-layer';

/** A default applies only to a target that the project declares, so each generated one needs a stub. */
export function addStubs({ requirements }: RuleContext, project: Project): RuleResult<Project> {
  const missing: string[] = [];
  for (const requirement of requirements.all) {
    const { name } = requirement;
    if (isGenerated(requirement) && !declares(project, name)) missing.push(name);
  }
  if (missing.length === 0) return unchanged(project);
  const manifest = topManifest(project);
  const text = `does not declare ${listNames(missing)}. Nx drops an edge to a target that a project lacks, so the order would not hold there.`;
  const stubs = Object.fromEntries(missing.map((name) => [name, {}]));
  return {
    value: withTargets(project, manifest, { ...manifest.targets, ...stubs }),
    findings: onStubs('missing-stub', project, manifest, missing, text),
  };
}

/** The names of the stages and hooks that are gone, whose `{}` is therefore ours to remove. */
export function retiredNames({ former, requirements, workspace }: RuleContext): string[] {
  const { defaults } = workspace;
  // Under a default of the user's that runs something, `{}` is a real target.
  const isReal = (name: string): boolean =>
    !isMarked(member(defaults.value, name)) &&
    defaults.entries(name).some(({ config }) => runsSomething(config));
  return [...former.hooks, ...former.stages].filter(
    (name) => !isGenerated(requirements.get(name)) && !isReal(name),
  );
}

export function dropStubs(project: Project, retired: readonly string[]): RuleResult<Project> {
  let value = project;
  const findings: DraftFinding[] = [];
  for (const manifest of project.manifests) {
    const stale = retired.filter((name) => isBareStub(member(manifest.targets, name)));
    if (stale.length === 0) continue;
    const text = `still declares ${listNames(stale)}, which the lifecycle no longer has.`;
    findings.push(...onStubs('stale-stub', project, manifest, stale, text));
    value = withTargets(value, manifest, without(manifest.targets, ...stale));
  }
  return { value, findings };
}

/** An excluded project's files are never changed, so what it was given before is still there. */
export function warnOfLeftStubs(context: RuleContext, project: Project): DraftFinding[] {
  const { former, lifecycle } = context;
  const recorded = layersWhere(project, hasRecordKey).find(([name, { config }]) =>
    recordOn(context, name, config),
  );
  if (recorded) {
    const text =
      'is excluded but still has edges of the wiring, which no longer follow the lifecycle. Delete those that `metadata.lifecycle` names, and that record.';
    return [draftOnProject('wired-exclude', recorded[1], project, text, recorded[0])];
  }
  const manifest = topManifest(project);
  const start = [...former.stages]
    .map((stage) => (lifecycle.wiring === 'chain' ? startOf(stage) : stage))
    .find((name) => isBareStub(member(manifest.targets, name)));
  if (start === undefined) return [];
  const text =
    'is excluded but still has stubs, so Nx keeps it in the order, unchecked. Delete its stubs and its edges to hooks.';
  return onStubs('wired-exclude', project, manifest, [start], text);
}

function onStubs(
  id: FindingId,
  project: Project,
  { document, at }: Manifest,
  names: readonly string[],
  predicate: string,
): DraftFinding[] {
  return names.map((name) =>
    draftOnProject(id, { file: document.path, at: [...at, name] }, project, predicate, name),
  );
}
