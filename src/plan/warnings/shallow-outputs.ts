import { isArray, isObject, type Json, member, valueAt } from '../../jsonc/value';
import type { JsonDocument } from '../../jsonc/parse/document';
import type { GraphProject, GraphTarget } from '../../workspace/graph';
import { NOOP, type Place } from '../../workspace/layer';
import { draft, type DraftFinding, draftOnTarget } from '../draft-finding';
import { isGenerated } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import { placeOf } from '../verify/places';
import { Tasks } from '../verify/tasks';
import type { TargetSettings } from './users-settings';

const MESSAGE =
  '`dependentTasksOutputFiles` sees only direct dependencies, and hooks are no-ops with no outputs, so Nx could reuse a stale cache. Add `"transitive": true`.';

export function warnOfShallowOutputs(
  context: RuleContext,
  settings: readonly TargetSettings[],
): DraftFinding[] {
  const { lifecycle, graph } = context;
  // The direct wiring puts no no-op in the place of an edge that the user has.
  const isChain = lifecycle.wiring === 'chain';
  if (graph === undefined) return isChain ? inFiles(context, settings) : [];

  const tasks = new Tasks(context, graph);
  const behindNoops = targetsBehindNoops(context, tasks);
  if (behindNoops.length === 0) return [];
  const names = new Set(graph.projects.flatMap(({ targets }) => targets.map(({ name }) => name)));
  const applies = ({ name }: TargetSettings): boolean =>
    !names.has(name) || behindNoops.some(([, target]) => target.name === name);
  const stated = isChain ? inFiles(context, settings.filter(applies)) : [];
  return stated.length > 0 ? stated : behindNoops.flatMap((one) => inGraph(context, tasks, one));
}

type Owned = readonly [GraphProject, GraphTarget];

function ownersOf(tasks: Tasks, { task }: GraphTarget): Owned[] {
  return tasks.waitsFor(task).flatMap((other) => {
    const owned = tasks.ownerOf(other);
    return owned ? [owned] : [];
  });
}

function isOurNoop({ requirements }: RuleContext, { name, executor }: GraphTarget): boolean {
  return executor === NOOP && isGenerated(requirements.get(name));
}

/** The real targets that hash only direct outputs, and wait directly for a no-op of ours. */
function targetsBehindNoops(context: RuleContext, tasks: Tasks): Owned[] {
  return tasks.graph.projects.flatMap((project) =>
    project.targets
      .filter(({ hashesDirectOutputs, executor }) => hashesDirectOutputs && executor !== NOOP)
      .filter((target) => ownersOf(tasks, target).some(([, other]) => isOurNoop(context, other)))
      .map((target): Owned => [project, target]),
  );
}

/** Warns where all that the target waits for in one of its dependencies is behind a no-op. */
function inGraph(context: RuleContext, tasks: Tasks, [project, target]: Owned): DraftFinding[] {
  const direct = ownersOf(tasks, target);
  const seen = direct.flatMap(([owner, { executor }]) => (executor === NOOP ? [] : owner));
  const unseen = project.dependencies.filter((name) => !seen.some((one) => one.name === name));
  const reached = new Set(direct);
  for (const [owner, other] of reached) {
    if (owner !== project && !unseen.includes(owner.name)) continue;
    if (isOurNoop(context, other)) for (const next of ownersOf(tasks, other)) reached.add(next);
    else if (owner !== project && other.executor !== NOOP) {
      const text = `waits for the \`${other.name}\` of its dependencies only through a no-op, and its \`dependentTasksOutputFiles\` sees only direct dependencies, so Nx could reuse a stale cache. Add \`^${other.name}\` to its \`dependsOn\`, or \`"transitive": true\` to that input.`;
      const place = placeOf(context, project, target.name);
      return [draftOnTarget('shallow-outputs', place, project, target.name, text)];
    }
  }
  return [];
}

function inFiles(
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
