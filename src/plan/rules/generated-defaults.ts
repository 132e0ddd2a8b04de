import { isObject, type Json, type JsonObject, member, without } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, NOOP, SPREAD } from '../../workspace/layer';
import { defaultPlace } from '../../workspace/nx-json';
import { draft, type DraftFinding, draftOnTarget, listEdges } from '../draft-finding';
import { isMarked, MARKER } from '../ownership/marker';
import { isGenerated, type TargetRequirement } from '../requirements/requirement';
import { applyRules, type RuleResult, unchanged } from '../rule';
import type { RuleContext } from '../rule-context';
import { newDefaultList } from './new-lists';

/** Removes the marked defaults of stages and hooks that are gone. What the user added stays. */
export function retireDefaults(
  { requirements }: RuleContext,
  defaults: Defaults,
): RuleResult<Defaults> {
  const retired = defaults
    .keys()
    .filter((key) => isMarked(defaults.value[key]) && !isGenerated(requirements.get(key)));
  let { value } = defaults;
  for (const key of retired) {
    const rest = usersPart(value[key] as JsonObject);
    value = Object.keys(rest).length > 0 ? { ...value, [key]: rest } : without(value, key);
  }
  const message = `\`targetDefaults\` still has ${listNames(retired)} from an earlier lifecycle, so Nx would keep to the old order.`;
  return {
    value: defaults.with(value),
    findings: retired.map((key) => draft('stale-default', defaultPlace(key), message, key)),
  };
}

function usersPart(marked: JsonObject): JsonObject {
  const configurations = without(marked['configurations'] as JsonObject, MARKER);
  const rest = without(marked, 'dependsOn', ...(marked['executor'] === NOOP ? ['executor'] : []));
  return Object.keys(configurations).length > 0
    ? { ...rest, configurations }
    : without(rest, 'configurations');
}

/** Gives each generated target its marked default, unless the user has one of that name. */
export function generateDefaults(context: RuleContext, defaults: Defaults): RuleResult<Defaults> {
  const generated = context.requirements.all.filter(isGenerated);
  const missing = generated.filter(({ name }) => member(defaults.value, name) === undefined);
  const message = `\`targetDefaults\` lacks ${listNames(missing.map(({ name }) => name))}, which the lifecycle generates, so Nx does not know that part of the order.`;
  let { value } = defaults;
  const findings: DraftFinding[] = [];
  for (const requirement of generated) {
    const { name } = requirement;
    const existing = member(value, name);
    let result: RuleResult<JsonObject>;
    if (existing === undefined) {
      const finding = draft('missing-default', defaultPlace(name), message, name);
      result = createDefault(context, requirement, defaults, finding);
    } else if (isObject(existing) && isMarked(existing)) {
      result = applyRules(existing, [
        (marked) => fixExecutor(context, requirement, marked),
        (marked) => fixList(context, requirement, marked),
      ]);
    } else {
      continue;
    }
    findings.push(...result.findings);
    if (result.value !== existing) value = { ...value, [name]: result.value };
  }
  return { value: defaults.with(value), findings };
}

/** Nx drops a no-op default over a target that a plugin infers, so it must name no executor. */
function mayBeInferred(
  { hasPlugins, lifecycle }: RuleContext,
  { role }: TargetRequirement,
): boolean {
  return hasPlugins && role === 'stage' && lifecycle.wiring === 'chain';
}

function createDefault(
  context: RuleContext,
  requirement: TargetRequirement,
  defaults: Defaults,
  finding: DraftFinding,
): RuleResult<JsonObject> {
  const { name, needs } = requirement;
  const configurations = { [MARKER]: {} };
  if (!mayBeInferred(context, requirement)) {
    return {
      value: { executor: NOOP, dependsOn: needs, configurations },
      findings: [{ ...finding, replacesList: { mayHide: false } }],
    };
  }
  const { entries, replacesList } = newDefaultList(context, name);
  return {
    value: { dependsOn: [...entries, ...needs], configurations },
    // Where Nx was asked, the glob's values are moved to each inferred target.
    findings: [
      { ...finding, replacesList },
      ...(context.graph ? [] : warnOfHiddenGlob(name, defaults)),
    ],
  };
}

function warnOfHiddenGlob(name: string, defaults: Defaults): DraftFinding[] {
  const [glob] = defaults.globsFor(name);
  if (glob === undefined) return [];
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
  const { executor = mayBeInferred(context, requirement) ? NOOP : undefined, command } = marked;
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
