// An edge orders two tasks, but puts nothing into the later one's hash. If a generator reads a spec
// at the root and git ignores what it writes, the build behind it still comes from the cache.
import type { Json } from '../../../jsonc/value';
import { listNames } from '../../../lifecycle/names';
import { globsForOutput, WORKSPACE_ROOT } from '../../../workspace/task-hash';
import { draft, type DraftFinding, placeInLifecycle } from '../../draft-finding';
import type { RuleContext } from '../../rule-context';
import type { TargetSettings } from '../users-settings';
import type { HashedTask } from './hashed-tasks';
import { describeInputEdits, spellInput } from './input-edits';
import { type Source, StaleSearch, type StaleTask } from './stale-search';

/** A check only passes or fails. Later tasks read nothing that it writes. */
const CHECK = /(^|[^a-z])(test|e2e|(type)?check|(es|style|ox)?lint|format)([^a-z]|$)/;
const GENERATOR = /(^|[^a-z])((code)?gen(erate)?|seed)([^a-z]|$)/;
/** With more entries than this, a remedy gives one wider pattern. */
const FEW = 3;

/** One warning for each binding, with all the edits that end it. */
export function warnOfUnhashedSteps(
  context: RuleContext,
  settings: readonly TargetSettings[],
): DraftFinding[] {
  if (context.lifecycle.ignoreWarnings.includes('unhashed-step')) return [];
  const search = new StaleSearch(context, settings);
  return context.requirements.all.flatMap(({ name, role, at }) => {
    const isCheck = CHECK.test(name) && !GENERATOR.test(name);
    const stale = role === 'bound' && !isCheck ? search.staleAfter(name) : [];
    const example = stale.find(({ task }) => !task.isAssumed) ?? stale[0];
    if (example === undefined) return [];
    const others = new Set(stale.map(({ task }) => describeTask(task)));
    others.delete(describeTask(example.task));
    const message = [
      describeExample(example, search.stepBefore(example)),
      ...(others.size > 0 ? [`It is the same with ${listOthers([...others])}.`] : []),
      ...describeInputEdits(context, remedies(stale)),
      ...(stale.some(({ task }) => task.isAssumed)
        ? ['Then run with `--verify`, since only Nx knows the inputs that plugins infer.']
        : []),
    ].join(' ');
    return draft('unhashed-step', placeInLifecycle(context.lifecycle, ...at), message, name);
  });
}

function describeExample({ task, lacking: [source] }: StaleTask, step: HashedTask): string {
  const entry = source ? entryFor(source, '{projectRoot}') : '';
  const reads = step.inputs
    ? `has the input \`${typeof entry === 'string' ? entry : spellInput(entry)}\``
    : 'states no `inputs`, so it may read any file of its project';
  return `\`${step.project.name}:${step.name}\` ${reads}. \`${describeTask(task)}\` waits for it, but hashes neither that nor the step's outputs, so a change there gives a stale cache hit.`;
}

/** Only Nx knows which projects have an inferred target. */
function describeTask({ project, name, isAssumed }: HashedTask): string {
  return isAssumed ? name : `${project.name}:${name}`;
}

function listOthers(names: readonly string[]): string {
  return listNames(names, names.length > FEW + 1 ? FEW : FEW + 1);
}

/** The step's outputs are the better entry, since only the tasks behind the step hash those. */
function remedies(stale: readonly StaleTask[]): [HashedTask, Json[]][] {
  const globsOf = ({ steps: [step] }: StaleTask): string[] =>
    step?.outputs.filter((output) => !/^!|tsbuildinfo$/.test(output)).flatMap(globsForOutput) ?? [];
  const all = new Set(stale.flatMap(globsOf));
  const isWide = all.size > FEW || all.has('**/*');
  return stale.map((one) => {
    const globs = globsOf(one);
    const entries = (isWide ? ['**/*'] : globs).map((glob) => ({
      dependentTasksOutputFiles: glob,
      transitive: true,
    }));
    return [one.task, globs.length > 0 ? entries : missingInputs(one)];
  });
}

function missingInputs({ task, steps, lacking }: StaleTask): Json[] {
  const roots = steps.length > FEW ? ['**'] : steps.map(({ project }) => project.root);
  const folders =
    steps.length === 1 && steps[0]?.project === task.project
      ? ['{projectRoot}']
      : roots.map((root) => (WORKSPACE_ROOT + root).replace(/\/$/, ''));
  return lacking.flatMap((source) => folders.map((folder) => entryFor(source, folder)));
}

/** `folder` is where the step's project lies for the task that gets the entry. */
function entryFor(source: Source, folder: string): Json {
  if (source.kind === 'value') return source.entry;
  if (source.kind === 'own') return `${folder}/${source.glob}`;
  return `${WORKSPACE_ROOT}${source.kind === 'upstream' ? '**/' : ''}${source.glob}`;
}
