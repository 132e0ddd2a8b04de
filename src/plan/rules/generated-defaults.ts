import { isObject, type Json, type JsonObject, member, without } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf, NOOP, SPREAD } from '../../workspace/layer';
import { defaultPlace } from '../../workspace/nx-json';
import { unmet } from '../lists';
import { listEdges, note, noteOnTarget } from '../draft-finding';
import { isMarked, MARKER } from '../ownership';
import type { Duty, Wiring } from '../rule-context';
import { startOfNewDefault, warnOfHiddenGlob } from './inferred';

/** Removes the marked defaults of stages and hooks that are gone. What the user added stays. */
export function retireDefaults({ duties, notes }: Wiring, defaults: Defaults): Defaults {
  const retired = defaults
    .keys()
    .filter(
      (key) => isMarked(defaults.value[key]) && (duties.get(key)?.role ?? 'bound') === 'bound',
    );
  const message = `\`targetDefaults\` still has ${listNames(retired)} from an earlier lifecycle, so Nx would keep to the old order.`;
  let { value } = defaults;
  for (const key of retired) {
    notes.push(note('stale-default', defaultPlace(key), message, key));
    const rest = usersPart(value[key] as JsonObject);
    value = Object.keys(rest).length > 0 ? { ...value, [key]: rest } : without(value, key);
  }
  return defaults.with(value);
}

function usersPart(marked: JsonObject): JsonObject {
  const configurations = without(marked['configurations'] as JsonObject, MARKER);
  const rest = without(marked, 'dependsOn', ...(marked['executor'] === NOOP ? ['executor'] : []));
  return Object.keys(configurations).length > 0
    ? { ...rest, configurations }
    : without(rest, 'configurations');
}

/** Gives each stage and hook its marked default, unless the user has one of that name. */
export function generateDefaults(wiring: Wiring, defaults: Defaults): Defaults {
  const generated = [...wiring.duties.values()].filter(({ role }) => role !== 'bound');
  const missing = generated.filter(({ name }) => member(defaults.value, name) === undefined);
  const message = `\`targetDefaults\` lacks ${listNames(missing.map(({ name }) => name))}, which the lifecycle generates, so Nx does not know that part of the order.`;
  let { value } = defaults;
  for (const duty of generated) {
    const existing = member(value, duty.name);
    if (existing === undefined) {
      wiring.notes.push(note('missing-default', defaultPlace(duty.name), message, duty.name));
      value = { ...value, [duty.name]: newDefault(wiring, duty, defaults) };
    } else if (isObject(existing) && isMarked(existing)) {
      const mended = mendList(wiring, duty, mendExecutor(wiring, duty, existing));
      if (mended !== existing) value = { ...value, [duty.name]: mended };
    }
  }
  return defaults.with(value);
}

/** Nx drops a no-op default over a target that a plugin infers, so it must name no executor. */
function mayBeInferred({ hasPlugins }: Wiring, { role }: Duty): boolean {
  return hasPlugins && role === 'stage';
}

function newDefault(wiring: Wiring, duty: Duty, defaults: Defaults): JsonObject {
  const configurations = { [MARKER]: {} };
  if (!mayBeInferred(wiring, duty))
    return { executor: NOOP, dependsOn: duty.needs, configurations };
  warnOfHiddenGlob(wiring, duty.name, defaults);
  return { dependsOn: [...startOfNewDefault(wiring, duty.name), ...duty.needs], configurations };
}

function mendExecutor(wiring: Wiring, duty: Duty, marked: JsonObject): JsonObject {
  const { executor = mayBeInferred(wiring, duty) ? NOOP : undefined, command } = marked;
  if (executor === NOOP && command === undefined) return marked;
  const text = `is generated, and must have the executor \`${NOOP}\`, or its stubs would not be the no-ops that carry the order.`;
  const place = defaultPlace(duty.name, command === undefined ? 'executor' : 'command');
  wiring.notes.push(noteOnTarget('changed-default', place, undefined, duty.name, text));
  return { ...without(marked, 'command'), executor: NOOP };
}

function mendList({ edges, notes }: Wiring, { name, needs }: Duty, marked: JsonObject): JsonObject {
  const list = dependsOnOf(marked) ?? [];
  const written = new Map(list.map((entry) => [edges.key(entry), entry]));
  const wanted = new Set(needs.map((need) => edges.key(need)));
  const lacking = needs.filter((need) => !written.has(edges.key(need)));
  const extra = list.filter((entry) => entry !== SPREAD && !wanted.has(edges.key(entry)));
  const misplaced = lacking.length === 0 ? unmet(list, needs, edges) : [];
  const faults = [
    lacking.length > 0 && `lacks the edge to ${listEdges(lacking)}`,
    extra.length > 0 && `has an edge to ${listEdges(extra)} that the lifecycle does not give`,
    misplaced.length > 0 && `must list ${listEdges(misplaced)} first to forward arguments`,
  ].filter((fault) => fault !== false);
  if (faults.length === 0) return marked;

  const text = `${faults.join(', and ')}, so Nx would not follow the lifecycle.`;
  notes.push(
    noteOnTarget('changed-default', defaultPlace(name, 'dependsOn'), undefined, name, text),
  );
  const kept: Json[] = needs.map((need) => written.get(edges.key(need)) ?? need);
  return { ...marked, dependsOn: list.includes(SPREAD) ? [SPREAD, ...kept] : kept };
}
