import { isArray, isObject, type Json, member, valueAt } from '../../jsonc/value';
import type { JsonDocument } from '../../jsonc/parse/document';
import type { Place } from '../../workspace/layer';
import { draft, type DraftFinding } from '../draft-finding';
import type { RuleContext } from '../rule-context';
import type { TargetSettings } from './users-settings';

const MESSAGE =
  '`dependentTasksOutputFiles` sees only direct dependencies, and hooks are no-ops with no outputs, so Nx could reuse a stale cache. Add `"transitive": true`.';

export function warnOfShallowOutputs(
  { workspace, isExcluded }: RuleContext,
  settings: readonly TargetSettings[],
): DraftFinding[] {
  const { document, base } = workspace.nxJson;
  const shared = member(document.value, 'namedInputs') ? document : base;
  const manifests = workspace.projects.flatMap((one) => (isExcluded(one) ? [] : one.manifests));
  return [
    ...settings.flatMap(({ file, at, config }) =>
      inInputs(config['inputs'], { file, at: [...at, 'inputs'] }),
    ),
    ...(shared ? inNamedInputs(shared, ['namedInputs']) : []),
    ...manifests.flatMap(({ document, kind }) =>
      inNamedInputs(document, kind === 'package.json' ? ['nx', 'namedInputs'] : ['namedInputs']),
    ),
  ];
}

function inNamedInputs({ path: file, value }: JsonDocument, at: readonly string[]): DraftFinding[] {
  const named = valueAt(value, at);
  if (!isObject(named)) return [];
  return Object.entries(named).flatMap(([name, inputs]) =>
    inInputs(inputs, { file, at: [...at, name] }),
  );
}

function inInputs(inputs: Json | undefined, { file, at }: Place): DraftFinding[] {
  return (isArray(inputs) ? inputs : []).flatMap((input, index) =>
    member(input, 'dependentTasksOutputFiles') && !member(input, 'transitive')
      ? draft('shallow-outputs', { file, at: [...at, index] }, MESSAGE)
      : [],
  );
}
