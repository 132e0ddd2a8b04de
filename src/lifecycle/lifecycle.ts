import { type JsonDocument, lineOf } from '../jsonc/parse/document';
import { badInput, type Problem, type ProblemId } from '../errors/bad-input';
import { type Json, type JsonPath, member, stringsOf } from '../jsonc/value';
import { buildChain, chainOrder, type Link, staysInProject, targetOf } from './chain';
import { findCycle, printCycle } from './cycle';
import { lifecycleSchema } from './schema';
import { checkShape, type Complain } from './shape';
import { checkChain, readBindings, readStages } from './stages';

const MAX_GENERATED_TARGETS = 1000;
const MAX_EDGES = 1000;
const MAX_PROBLEMS = 100;

/** A lifecycle's value, and where it stands: a file of its own, or a target's options. */
export interface LifecycleSource {
  readonly document: JsonDocument;
  readonly at: JsonPath;
  readonly value: Json;
}

/** The keys that say how to run. The plan does not depend on them. */
export interface Settings {
  readonly check?: boolean;
  readonly dryRun?: boolean;
}

export interface Lifecycle {
  readonly source: LifecycleSource;
  /** With problems, the rest holds the parts that could be read. */
  readonly problems: readonly Problem[];
  readonly chain: readonly Link[];
  readonly exclude: readonly string[];
  readonly nxVersion?: string;
  readonly settings: Settings;
}

export function readLifecycle(source: LifecycleSource): Lifecycle {
  const { document, value } = source;
  const problems: Problem[] = [];
  const lineAt = (at: JsonPath): number => lineOf(document, [...source.at, ...at]);
  const complainOf =
    (id: ProblemId): Complain =>
    (at, message) => {
      if (problems.length >= MAX_PROBLEMS) return;
      problems.push({ id, file: document.path, line: lineAt(at), message: message() });
    };
  const complain = complainOf('invalid-lifecycle');

  checkShape(lifecycleSchema, value, [], complain);
  const stages = readStages(member(value, 'stages'), complain);
  if (stages.reduce((sum, { hooks }) => sum + hooks.length + 2, 0) > MAX_GENERATED_TARGETS) {
    const message = `The stages and hooks make more than the limit of ${MAX_GENERATED_TARGETS} targets.`;
    throw badInput('over-limit', document.path, lineAt(['stages']), message);
  }
  const bindings = readBindings(member(value, 'bindings'), buildChain(stages, []), complain);
  if (stages.reduce((sum, { dependsOn }) => sum + dependsOn.length, bindings.length) > MAX_EDGES) {
    const message = `The bindings and \`dependsOn\` entries are more than the limit of ${MAX_EDGES}.`;
    throw badInput('over-limit', document.path, lineAt([]), message);
  }
  const chain = buildChain(stages, bindings);
  checkChain(chain, complain);
  checkOrder(chain, complainOf('cycle'));
  const nxVersion = readNxVersion(member(value, 'nxVersion'), complain);

  const flag = (key: string): boolean | undefined => {
    const setting = member(value, key);
    return typeof setting === 'boolean' ? setting : undefined;
  };
  return {
    source,
    problems: problems.sort((a, b) => a.line - b.line),
    chain,
    exclude: stringsOf(member(value, 'exclude')),
    nxVersion,
    settings: { check: flag('check'), dryRun: flag('dryRun') },
  };
}

function readNxVersion(value: Json | undefined, complain: Complain): string | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  if (/^(\^|~|>=|v)?[1-9]\d*(\.(\d+|x)){0,2}(-[\w.]+)?$/.test(String(value))) return String(value);
  complain(['nxVersion'], () => '`nxVersion` must be a version, such as "22" or "23.1.0".');
  return undefined;
}

function checkOrder(chain: readonly Link[], complain: Complain): void {
  const order = chainOrder(chain);
  const stages = chain.filter(({ kind }) => kind === 'stage').map(({ name }) => name);
  const cycle = findCycle(stages, (name) => order.get(name) ?? []);
  if (cycle === undefined) return;
  // Only a stage's own `dependsOn` can close one, so point at that entry.
  const start = chain.findLast(({ kind, name }) => kind === 'start' && cycle.includes(name));
  const next = cycle[(cycle.indexOf(start?.name ?? '') + 1) % cycle.length];
  const index =
    start?.dependsOn.findIndex((entry) => staysInProject(entry) && targetOf(entry) === next) ?? 0;
  complain(
    [...(start?.at ?? []), 'dependsOn', index],
    () => `The stages form a cycle, which Nx refuses to run: ${printCycle(cycle)}.`,
  );
}
