import { type JsonDocument, lineOf } from '../jsonc/parse/document';
import { badInput, type Problem, type ProblemId } from '../errors/bad-input';
import { type Json, type JsonPath, member, stringsOf } from '../jsonc/value';
import { checkCycles, checkDependsOn, checkRepeatedNames } from './check-stages';
import { checkStagesNeedTargets, checkStageTargets } from './check-direct';
import { generatedTargets } from './generated';
import { readBindings } from './read-bindings';
import { readStages } from './read-stages';
import { lifecycleSchema } from './schema';
import { checkShape, type ReportError } from './shape';
import { bindingsOf, type Stage, type Wiring } from './stage';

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
  readonly wiring: Wiring;
  readonly stages: readonly Stage[];
  readonly exclude: readonly string[];
  readonly ignoreWarnings: readonly string[];
  /** Ids, or `true` for every warning that is not ignored. */
  readonly failOnWarnings: readonly string[] | true;
  readonly nxVersion?: string;
  readonly settings: Settings;
}

export function readLifecycle(source: LifecycleSource): Lifecycle {
  const { document, value } = source;
  const problems: Problem[] = [];
  const lineAt = (at: JsonPath): number => lineOf(document, [...source.at, ...at]);
  const reporter =
    (id: ProblemId): ReportError =>
    (at, message) => {
      if (problems.length >= MAX_PROBLEMS) return;
      problems.push({ id, file: document.path, line: lineAt(at), message: message() });
    };
  const report = reporter('invalid-lifecycle');

  checkShape(lifecycleSchema, value, [], report);
  // A misspelt value has been reported. Reading on as `direct` adds no errors that only the chain has.
  const wiring = (member(value, 'wiring') ?? 'chain') === 'chain' ? 'chain' : 'direct';
  const unbound = readStages(member(value, 'stages'), wiring, report);
  if (generatedTargets(unbound, 'chain').length > MAX_GENERATED_TARGETS) {
    const message = `The stages and hooks make more than the limit of ${MAX_GENERATED_TARGETS} targets.`;
    throw badInput('over-limit', document.path, lineAt(['stages']), message);
  }
  const stages = readBindings(member(value, 'bindings'), unbound, wiring, report);
  if (stages.flatMap((stage) => [...stage.dependsOn, ...bindingsOf(stage)]).length > MAX_EDGES) {
    const message = `The bindings and \`dependsOn\` entries are more than the limit of ${MAX_EDGES}.`;
    throw badInput('over-limit', document.path, lineAt([]), message);
  }
  checkRepeatedNames(generatedTargets(stages, wiring), report);
  checkDependsOn(stages, report);
  checkCycles(stages, reporter('cycle'));
  if (wiring === 'direct') {
    checkStageTargets(stages, report);
    checkStagesNeedTargets(stages, report);
  }
  const nxVersion = readNxVersion(member(value, 'nxVersion'), report);

  const flag = (key: string): boolean | undefined => {
    const setting = member(value, key);
    return typeof setting === 'boolean' ? setting : undefined;
  };
  return {
    source,
    problems: problems.sort((a, b) => a.line - b.line),
    wiring,
    stages,
    exclude: stringsOf(member(value, 'exclude')),
    ignoreWarnings: stringsOf(member(value, 'ignoreWarnings')),
    failOnWarnings: flag('failOnWarnings') === true || stringsOf(member(value, 'failOnWarnings')),
    nxVersion,
    settings: { check: flag('check'), dryRun: flag('dryRun') },
  };
}

function readNxVersion(value: Json | undefined, report: ReportError): string | undefined {
  if (typeof value !== 'string' && typeof value !== 'number') return undefined;
  if (/^(\^|~|>=|v)?[1-9]\d*(\.(\d+|x)){0,2}(-[\w.]+)?$/.test(String(value))) return String(value);
  report(['nxVersion'], () => '`nxVersion` must be a version, such as "22" or "23.1.0".');
  return undefined;
}
