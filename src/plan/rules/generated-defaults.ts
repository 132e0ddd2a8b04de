import { type Json, type JsonObject, member, without } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { dependsOnOf, NOOP, SPREAD } from '../../workspace/layer';
import { defaultPlace } from '../../workspace/nx-json';
import { SINCE, surelyHas } from '../../workspace/nx-version';
import { mayInferEdges } from '../../workspace/plugins';
import { runsOwn } from '../../workspace/project';
import { draft, type DraftFinding, draftOnTarget, listEdges } from '../draft-finding';
import { MARKER } from '../record/marker';
import { isGenerated, type TargetRequirement } from '../requirements/requirement';
import { applyRules, type RuleResult, unchanged } from '../rule';
import type { RuleContext } from '../rule-context';
import type { CreatedList } from './new-lists';

interface GeneratedDefaults {
  readonly values: ReadonlyMap<string, JsonObject>;
  readonly createdLists: readonly CreatedList[];
  readonly findings: readonly DraftFinding[];
}

/** Gives each generated target its marked default, unless the user has one of that name. */
export function generateDefaults(context: RuleContext): GeneratedDefaults {
  const { requirements, own, earlier, order } = context;
  const generated = requirements.all.filter(
    (one) => isGenerated(one) && member(own.defaults.value, one.name) === undefined,
  );
  const missing = generated.flatMap(({ name }) => (earlier.generated.has(name) ? [] : name));
  const message = `\`targetDefaults\` lacks ${listNames(missing)}, which the lifecycle generates, so Nx does not know that part of the order.`;
  const values = new Map<string, JsonObject>();
  const createdLists: CreatedList[] = [];
  const findings: DraftFinding[] = [];
  for (const requirement of generated) {
    const { name } = requirement;
    const place = defaultPlace(name);
    // The one in the file may have settings that the user has added.
    const existing = earlier.generated.get(name);
    const result = applyRules(existing ?? newDefault(context, requirement), [
      (marked) => fixExecutor(context, requirement, marked),
      (marked) => fixList(context, requirement, marked),
    ]);
    values.set(name, result.value);
    findings.push(...result.findings);
    if (!existing) findings.push(draft('missing-default', place, message, name));
    if (!existing) findings.push(...warnOfHiddenGlob(context, requirement));
    const mayHide =
      mayLieOverRealTarget(context, requirement) &&
      !dependsOnOf(result.value)?.includes(SPREAD) &&
      mayInferEdges(own.nxJson, name) &&
      !(order.samples.length > 0 && order.samples.every((project) => runsOwn(project, name)));
    createdLists.push({ target: name, place, mayHide, isNew: !existing });
  }
  return { values, createdLists, findings };
}

/** In the chain a plugin may infer a real target with a stage's name. */
function mayLieOverRealTarget(
  { hasPlugins, lifecycle }: RuleContext,
  { role }: TargetRequirement,
): boolean {
  return hasPlugins && role === 'stage' && lifecycle.wiring === 'chain';
}

function newDefault(context: RuleContext, requirement: TargetRequirement): JsonObject {
  const { needs } = requirement;
  const configurations = { [MARKER]: {} };
  if (!mayLieOverRealTarget(context, requirement)) {
    return { executor: NOOP, dependsOn: needs, configurations };
  }
  // Nx drops a no-op default over a target that a plugin infers, so this one names no executor.
  const spreads = surelyHas(context.nx, SINCE.layeredDefaults);
  return { dependsOn: spreads ? [SPREAD, ...needs] : needs, configurations };
}

/** Where Nx was asked, the glob's values are copied to each inferred target instead. */
function warnOfHiddenGlob(context: RuleContext, requirement: TargetRequirement): DraftFinding[] {
  const { name } = requirement;
  const [glob] = context.own.defaults.globsFor(name);
  if (glob === undefined || context.graph || !mayLieOverRealTarget(context, requirement)) return [];
  const text = `takes the place of \`${glob}\`, also for a \`${name}\` that only a plugin infers. Copy into it the values that such a target needs, other than \`dependsOn\`.`;
  return [draftOnTarget('hidden-glob', defaultPlace(name), undefined, name, text)];
}

function changedDefault(name: string, key: string, text: string): DraftFinding {
  return draftOnTarget('changed-default', defaultPlace(name, key), undefined, name, text);
}

function fixExecutor(
  context: RuleContext,
  requirement: TargetRequirement,
  marked: JsonObject,
): RuleResult<JsonObject> {
  const { executor = mayLieOverRealTarget(context, requirement) ? NOOP : undefined, command } =
    marked;
  if (executor === NOOP && command === undefined) return unchanged(marked);
  const text = `is generated, and must have the executor \`${NOOP}\`, or its stubs would not be the no-ops that carry the order.`;
  const key = command === undefined ? 'executor' : 'command';
  return {
    value: { ...without(marked, 'command'), executor: NOOP },
    findings: [changedDefault(requirement.name, key, text)],
  };
}

function fixList(
  { edges, lists }: RuleContext,
  requirement: TargetRequirement,
  marked: JsonObject,
): RuleResult<JsonObject> {
  const { name, needs } = requirement;
  const list = dependsOnOf(marked) ?? [];
  const written = new Map(list.map((entry) => [edges.key(entry), entry]));
  const wanted = new Set(needs.map((need) => edges.key(need)));
  const lacking = needs.filter((need) => !written.has(edges.key(need)));
  const extra = list.filter((entry) => entry !== SPREAD && !wanted.has(edges.key(entry)));
  const misplaced = lacking.length === 0 ? lists.unmet(list, requirement) : [];
  const faults = [
    lacking.length > 0 && `lacks the edge to ${listEdges(lacking)}`,
    extra.length > 0 && `has an edge to ${listEdges(extra)} that the lifecycle does not give`,
    misplaced.length > 0 && `must list ${listEdges(misplaced)} first to forward arguments`,
  ].filter((fault) => fault !== false);
  if (faults.length === 0) return unchanged(marked);

  const text = `${faults.join(', and ')}, so Nx would not follow the lifecycle.`;
  const kept: Json[] = needs.map((need) => written.get(edges.key(need)) ?? need);
  return {
    value: { ...marked, dependsOn: list.includes(SPREAD) ? [SPREAD, ...kept] : kept },
    findings: [changedDefault(name, 'dependsOn', text)],
  };
}
