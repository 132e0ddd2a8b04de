import {
  isEmptyObject,
  isObject,
  type Json,
  type JsonObject,
  member,
  sameValue,
  valueAt,
  withValue,
} from '../../jsonc/value';
import type { JsonDocument } from '../../jsonc/parse/document';
import { listNames } from '../../lifecycle/names';
import { cached } from '../../workspace/cached';
import type { Place } from '../../workspace/layer';
import { type Manifest, type Project, withTargets } from '../../workspace/project';
import { type DraftFinding, draftOnProject, draftOnTarget } from '../draft-finding';
import { FINDING_KINDS } from '../finding';
import { RECORD_AT, storedRecord, withStoredRecord } from '../record/in-projects';
import { hasStubRecord, isBareStub, overridesOn } from '../record/stub-overrides';
import { isGenerated } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import { HARMS } from '../rules/stub-harms';
import type { WiredProject } from '../rules/wire-project';
import type { UnwiredProject } from '../unwire/unwire-project';
import { describeChange } from './describe-change';

export interface ComparedProject {
  readonly project: Project;
  /** The new value of each of its files that has to change. */
  readonly values: readonly (readonly [JsonDocument, Json])[];
  readonly findings: readonly DraftFinding[];
}

/** A target that Nx would see the same either way stays as the file has it, record and all. */
export function compareProject(
  context: RuleContext,
  today: Project,
  { own, earlier }: UnwiredProject,
  wired: WiredProject,
): ComparedProject {
  const reasons = new Map<string | undefined, DraftFinding[]>();
  for (const finding of wired.findings) {
    if (FINDING_KINDS[finding.id] === 'drift')
      cached(reasons, finding.target, () => []).push(finding);
  }
  const differing = new Map<string, Place>();
  const outdated = new Map<string, Place>();
  for (const [index, { document, at, targets }] of today.manifests.entries()) {
    const others = wired.project.manifests[index]?.targets ?? {};
    for (const name of targets === others ? [] : Object.keys({ ...targets, ...others })) {
      const [had, has] = [member(targets, name), member(others, name)];
      // A second stub, in the project's other file, does no harm.
      const isSpare =
        has === undefined && isEmptyObject(had) && isGenerated(context.requirements.get(name));
      if (had === has || isSpare) continue;
      const place = { file: document.path, at: [...at, name] };
      const losesRecord =
        !earlier.get(name)?.list?.added[0] &&
        storedRecord(had) !== undefined &&
        storedRecord(has) === undefined;
      if (!sameValue(withoutRecord(had), withoutRecord(has))) differing.set(name, place);
      else if (losesRecord || earlier.get(name)?.isOutdated) outdated.set(name, place);
    }
  }

  const retired = [...differing.keys()].filter(
    (name) =>
      earlier.get(name)?.stub &&
      !isGenerated(context.requirements.get(name)) &&
      configsOf(today, name).some(isBareStub),
  );
  const drift = [...differing].flatMap(([name, place]) => {
    if (retired.includes(name)) {
      const text = `still declares ${listNames(retired)}, which the lifecycle no longer has.`;
      return draftOnProject('stale-stub', place, today, text, name);
    }
    const [had, has] = [configsOf(today, name), configsOf(wired.project, name)];
    const list = earlier.get(name)?.list;
    const overrides = had.length > 0 && whyOverridesChange(had.at(-1), has.at(-1));
    if (overrides) return draftOnTarget('changed-stub', place, today, name, overrides);
    const needs = context.isLeftAlone(today, name)
      ? []
      : (context.requirements.get(name)?.needs ?? []);
    return describeChange(context, {
      project: today,
      name,
      place,
      today: had,
      wired: has,
      earlier: list ? [list] : [],
      needs,
      reasons: reasons.get(name) ?? [],
    });
  });
  // A record changes along with its list, so it is a finding only where nothing else is.
  const ofRecords = [...(drift.length > 0 ? [] : outdated)].map(([name, { file, at }]) =>
    draftOnTarget(
      'stale-record',
      { file, at: [...at, ...RECORD_AT] },
      today,
      name,
      'has a record of edges that its `dependsOn` no longer has.',
    ),
  );
  const findings = [
    ...drift,
    ...ofRecords,
    ...wired.findings.filter(({ id }) => FINDING_KINDS[id] !== 'drift'),
  ];

  const names = [...differing.keys(), ...outdated.keys()];
  let project = today;
  const values: [JsonDocument, Json][] = [];
  for (const [index, manifest] of today.manifests.entries()) {
    const ownManifest = own.manifests[index] ?? manifest;
    const targets = merged(manifest.targets, wired.project.manifests[index]?.targets, names);
    // Once the user has deleted our targets by hand, the note about `targets` may be all that is left.
    const hasLeftNote = earlier.size === 0 && ownManifest.document !== manifest.document;
    if (targets === manifest.targets && !hasLeftNote) continue;
    project = withTargets(project, manifest, targets);
    values.push([manifest.document, valueOf(context, today, ownManifest, targets)]);
    if (names.length > 0) continue;
    const place = { file: manifest.document.path, at: [...manifest.at.slice(0, -1), ...RECORD_AT] };
    findings.push(
      draftOnProject('stale-record', place, today, 'has the record of a wiring that is gone.'),
    );
  }
  return { project, values, findings };
}

function withoutRecord(config: Json | undefined): Json | undefined {
  return isObject(config) && storedRecord(config) !== undefined
    ? withStoredRecord(config, undefined)
    : config;
}

function configsOf({ manifests }: Project, name: string): JsonObject[] {
  return manifests.map(({ targets }) => member(targets, name)).filter(isObject);
}

/** `today` with the wired values of these names. The same object where none of them differs. */
function merged(
  today: JsonObject,
  wired: JsonObject | undefined,
  names: readonly string[],
): JsonObject {
  const changed = names.filter((name) => !sameValue(member(today, name), member(wired, name)));
  if (changed.length === 0) return today;
  const targets = new Map(Object.entries(today));
  for (const name of changed) {
    const config = member(wired, name);
    if (config === undefined) targets.delete(name);
    else targets.set(name, config);
  }
  return Object.fromEntries(targets);
}

function whyOverridesChange(today: Json | undefined, wired: Json | undefined): string | undefined {
  const [before, after] = [overridesOn(today), overridesOn(wired)];
  // `cache` comes with any other override, so it is the cause only where it is alone.
  const cause = after.findLast((setting) => !before.includes(setting));
  if (cause) return `is a stub that takes values meant for real targets: it ${HARMS[cause]}.`;
  const gone = before.filter((setting) => !after.includes(setting));
  if (gone.length > 0) {
    return `still overrides ${listNames(gone)}, which only a stub needs, and only under a default that would harm it.`;
  }
  const isSame = sameValue(member(today, 'metadata'), member(wired, 'metadata'));
  return hasStubRecord(today) && !isSame
    ? 'has a record of overrides that it no longer has.'
    : undefined;
}

/** The user's own file with these targets, and a note where unwiring could not tell what was there. */
function valueOf(
  { lifecycle }: RuleContext,
  { root }: Project,
  own: Manifest,
  targets: JsonObject,
): Json {
  const { kind, document, at } = own;
  if (sameValue(targets, own.targets)) return document.value;
  const value = withValue(document.value, at, targets);
  const above = at.slice(0, -1);
  const holder = valueAt(document.value, above);
  const stated = member(holder, 'targets');
  const isUsual =
    kind === 'project.json'
      ? stated !== undefined
      : !isEmptyObject(stated) && !(isEmptyObject(holder) && root !== '');
  // The chain's files stay as `nx-lifecycle` writes them, and `metadata.lifecycle` may be the user's.
  if (isUsual || lifecycle.wiring === 'chain' || storedRecord(holder) !== undefined) return value;
  return withValue(value, [...above, ...RECORD_AT], { created: stated ? 'nothing' : 'targets' });
}
