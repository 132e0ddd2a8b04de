import { isObject, member, sameValue, valueAt } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import type { Defaults } from '../../workspace/defaults';
import { defaultPlace } from '../../workspace/nx-json';
import { mayBeInferred } from '../../workspace/plugins';
import { type Project, runsOwn, withTargets } from '../../workspace/project';
import { draft, type DraftFinding, draftOnTarget } from '../draft-finding';
import {
  hasStubRecord,
  isBareStub,
  overridesOn,
  type StubSetting,
  withOverrides,
} from '../ownership/stub-records';
import { applyRules, type Rule, type RuleResult, unchanged } from '../rule';
import type { RuleContext } from '../rule-context';
import { findHarms, HARMS, type HarmsIn } from '../stub-harms';

/**
 * Has each stub of a stage override what would harm it in its default, and takes the overrides off a
 * target that is no such stub any more. Only no-ops take a hook's default, so its values are meant.
 */
export function keepStubsInert(context: RuleContext, defaults: Defaults): Rule<Project> {
  const harms = harmsByName(context, defaults);
  const names = [...new Set([...stageTargets(context), ...context.former.stages])];
  return (project) => {
    const due = names.filter((name) => harms.has(name) || isRecorded(project, name));
    if (due.length === 0) return unchanged(project);
    return applyRules(
      project,
      due.map((name) => (value) => {
        const settings = overridesFor(context, value, name, harms.get(name));
        return setOverrides(value, name, settings);
      }),
    );
  };
}

function stageTargets({ requirements }: RuleContext): string[] {
  return requirements.all.flatMap(({ name, role }) => (role === 'stage' ? name : []));
}

function harmsByName(context: RuleContext, defaults: Defaults): Map<string, HarmsIn> {
  return new Map(
    stageTargets(context).flatMap((name) => {
      const harmsIn = findHarms(context, defaults, name);
      return harmsIn ? [[name, harmsIn] as const] : [];
    }),
  );
}

function isRecorded({ manifests }: Project, name: string): boolean {
  return manifests.some(({ targets }) => hasStubRecord(member(targets, name)));
}

/** Whether the files show a stub. A no-op to which the user gave values first is the user's. */
function isStub(project: Project, name: string): boolean {
  const isBare = project.manifests.every(({ targets }) => isBareStub(member(targets, name) ?? {}));
  return !runsOwn(project, name) && (isBare || isRecorded(project, name));
}

/** Whether a plugin may infer a real target under the stub, which no file would show. */
function isUnseen({ workspace }: RuleContext, project: Project, name: string): boolean {
  return project.inferred === undefined && mayBeInferred(workspace.nxJson, name);
}

function overridesFor(
  context: RuleContext,
  project: Project,
  name: string,
  harmsIn: HarmsIn | undefined,
): StubSetting[] {
  if (!harmsIn || !isStub(project, name) || project.inferred?.has(name)) return [];
  const harms = harmsIn(project);
  const needed: StubSetting[] = harms.length > 0 ? ['cache', ...harms] : [];
  if (!isUnseen(context, project, name)) return needed;
  const written = project.manifests.flatMap(({ targets }) => overridesOn(member(targets, name)));
  return needed.filter((setting) => written.includes(setting));
}

/** They go in the highest file that declares the target. */
function setOverrides(
  project: Project,
  name: string,
  settings: readonly StubSetting[],
): RuleResult<Project> {
  const top = project.manifests.findLast(({ targets }) => Object.hasOwn(targets, name));
  let value = project;
  const findings: DraftFinding[] = [];
  for (const manifest of project.manifests) {
    const config = member(manifest.targets, name);
    const wanted = manifest === top ? settings : [];
    if (!isObject(config) || (wanted.length === 0 && !hasStubRecord(config))) continue;
    const next = withOverrides(config, wanted);
    if (sameValue(next, config)) continue;
    value = withTargets(value, manifest, { ...manifest.targets, [name]: next });
    // A stub that is only being added has its finding.
    if (!isWritten(project, name)) continue;
    const place = { file: manifest.document.path, at: [...manifest.at, name] };
    const text = whyChanged(overridesOn(config), overridesOn(next));
    findings.push(draftOnTarget('changed-stub', place, project, name, text));
  }
  return { value, findings };
}

function isWritten({ manifests }: Project, name: string): boolean {
  return manifests.some(({ document, at }) => valueAt(document.value, [...at, name]) !== undefined);
}

function whyChanged(before: readonly StubSetting[], after: readonly StubSetting[]): string {
  // `cache` comes with any other override, so it is the cause only where it is alone.
  const cause = after.findLast((setting) => !before.includes(setting));
  if (cause) return `is a stub that takes values meant for real targets: it ${HARMS[cause]}.`;
  const gone = before.filter((setting) => !after.includes(setting));
  return gone.length > 0
    ? `still overrides ${listNames(gone)}, which only a stub needs, and only under a default that would harm it.`
    : 'has a record of overrides that it no longer has.';
}

/** The names under which some `{}` would be harmful, unless a plugin infers a real target there. */
export function unseenStubs(
  context: RuleContext,
  { defaults, projects }: { defaults: Defaults; projects: readonly Project[] },
): string[] {
  if (!context.hasPlugins || context.graph) return [];
  return [...harmsByName(context, defaults)].flatMap(([name, harmsIn]) => {
    const isAtRisk = (project: Project): boolean =>
      !context.isExcluded(project) && isStub(project, name) && harmsIn(project).length > 0;
    return mayBeInferred(context.workspace.nxJson, name) && projects.some(isAtRisk) ? name : [];
  });
}

export function warnOfUnseenStubs(names: readonly string[]): DraftFinding[] {
  return names.map((name) => {
    const message = `The stubs of \`${name}\` take values from its default that harm a no-op, such as a \`cache\` that restores an old \`dist\`. They can't override those until Nx has said where a plugin infers a real \`${name}\`. Write the wiring with \`--verify\` where Nx is installed.`;
    return draft('unchecked-stub', defaultPlace(name), message, name);
  });
}
