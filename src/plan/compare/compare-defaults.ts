import { isGlob } from '../../files/glob';
import { isEmptyObject, type Json, member, sameValue, withValue } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import type { Defaults } from '../../workspace/defaults';
import { defaultPlace, NX_JSON } from '../../workspace/nx-json';
import { draft, type DraftFinding } from '../draft-finding';
import { FINDING_KINDS } from '../finding';
import { fingerprint } from '../record/fingerprint';
import { NOTES, type Notes, withRecords } from '../record/in-defaults';
import { MARKER } from '../record/marker';
import { isGenerated } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import type { WiredDefaults } from '../rules/default-edges';
import { describeChange } from './describe-change';

export interface ComparedDefaults {
  readonly defaults: Defaults;
  /** The new value of nx.json, unless it is in sync. */
  readonly value?: Json;
  readonly findings: readonly DraftFinding[];
}

/** `asking` is what the record has to say about Nx. */
export function compareDefaults(
  context: RuleContext,
  wired: WiredDefaults,
  asking: Notes,
): ComparedDefaults {
  const { workspace, own, gathering } = context;
  const today = workspace.defaults;
  const notes = { ...notesOnFile(context, wired.defaults), ...asking };
  // A target's name that is not bound never gets our edges. An executor's key or a glob may.
  const mayBeWired = (key: string): boolean =>
    context.requirements.has(key) || key.includes(':') || isGlob(key);
  const defaults = withRecords(
    wired.defaults,
    wired.records,
    gathering.recorded,
    notes,
    mayBeWired,
  );
  const keys = Object.keys({ ...today.value, ...defaults.value }).filter(
    (key) => key !== MARKER && !sameValue(member(today.value, key), member(defaults.value, key)),
  );
  const drift =
    keys.length > 0
      ? describeKeys(context, wired, keys)
      : describeRecord(context, defaults, asking);
  const warnings = wired.findings.filter(({ id }) => FINDING_KINDS[id] !== 'drift');
  if (drift.length === 0) return { defaults: today, findings: warnings };

  const { document } = own.nxJson;
  if (today.file === NX_JSON && defaults === own.defaults) {
    return { defaults, value: document.value, findings: [...drift, ...warnings] };
  }
  const message = `The \`targetDefaults\` of \`${today.file}\` have to be copied here, since those of nx.json would replace them whole.`;
  const copied =
    today.file === NX_JSON
      ? []
      : [draft('inherited-defaults', { file: NX_JSON, at: ['extends'] }, message)];
  const value = withValue(document.value, ['targetDefaults'], defaults.value);
  return { defaults, value, findings: [...drift, ...copied, ...warnings] };
}

/** What it takes to give nx.json back as it was. */
function notesOnFile({ own, workspace, lifecycle }: RuleContext, wired: Defaults): Notes {
  if (wired === own.defaults) return {};
  const { document, base } = own.nxJson;
  const isDirect = lifecycle.wiring === 'direct';
  const stated = member(document.value, 'targetDefaults');
  if (!member(document.value, 'extends'))
    return isDirect && isEmptyObject(stated) ? { wasEmpty: true } : {};
  // An inherited file that holds wiring itself would bring that back.
  const isWiredBase = workspace.defaults.file !== NX_JSON && workspace.defaults !== own.defaults;
  const isCopy = stated === undefined && (isDirect || base !== undefined) && !isWiredBase;
  return isCopy ? { extends: fingerprint(own.defaults.value) } : {};
}

function describeKeys(
  context: RuleContext,
  wired: WiredDefaults,
  keys: readonly string[],
): DraftFinding[] {
  const { workspace, earlier, requirements } = context;
  const retired = keys.filter(
    (key) => earlier.generated.has(key) && !isGenerated(requirements.get(key)),
  );
  const message = `\`targetDefaults\` still has ${listNames(retired)} from an earlier lifecycle, so Nx would keep to the old order.`;
  return keys.flatMap((key) => {
    const reasons = wired.findings.filter(
      ({ id, at }) => at[1] === key && FINDING_KINDS[id] === 'drift',
    );
    if (retired.includes(key))
      return [draft('stale-default', defaultPlace(key), message, key), ...reasons];
    const findings = describeChange(context, {
      name: key,
      place: defaultPlace(key),
      today: workspace.defaults.entries(key).map(({ config }) => config),
      wired: wired.defaults.entries(key).map(({ config }) => config),
      earlier: earlier.lists.get(key) ?? [],
      needs: requirements.get(key)?.needs ?? [],
      reasons,
    });
    const { file } = context.own.defaults;
    const text = `These \`targetDefaults\` are the wiring's copy of those in \`${file}\`, where \`${key}\` has changed since. Nx would not see that change.`;
    const isInherited = file !== NX_JSON && workspace.defaults.file === NX_JSON;
    return findings.map((one) =>
      isInherited && one.id === 'stale-copy' ? { ...one, message: text, cause: text } : one,
    );
  });
}

/** A record changes along with its list, so it is a finding only where nothing else is. */
function describeRecord(
  { workspace, earlier, gathering, graph }: RuleContext,
  wired: Defaults,
  asking: Notes,
): DraftFinding[] {
  const stale = (id: string, text: string): DraftFinding =>
    draft('stale-record', defaultPlace(MARKER, 'options', id), text, id);
  const gatherers = [...earlier.gatherers, ...gathering.recorded].filter(
    (name) => earlier.gatherers.includes(name) !== gathering.recorded.includes(name),
  );
  const ids = [...earlier.outdated, ...gatherers];
  if (ids.length > 0) {
    return ids.map((id) =>
      stale(
        id,
        `The record of \`${id}\` in \`${MARKER}\` no longer matches the default of that name.`,
      ),
    );
  }
  const { unasked = [], asked = {} } = earlier.notes;
  const isNews = graph
    ? unasked.length > 0 || !sameValue(asked, asking.asked ?? {})
    : (asking.unasked ?? []).some((name) => !unasked.includes(name));
  if (isNews)
    return [
      stale(NOTES, `The record in \`${MARKER}\` has to say which targets Nx was asked about.`),
    ];
  const isLeftOver =
    earlier.lists.size === 0 &&
    member(workspace.defaults.value, MARKER) !== undefined &&
    member(wired.value, MARKER) === undefined;
  return isLeftOver ? [stale(NOTES, `\`${MARKER}\` is the record of a wiring that is gone.`)] : [];
}
