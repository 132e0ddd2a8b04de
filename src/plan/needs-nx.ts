// Some of the wiring depends on what plugins infer. The plan says when, and the record remembers a
// write that went ahead without Nx's answer, so that the check can go on warning.
import type { Json } from '../jsonc/value';
import { listNames } from '../lifecycle/names';
import type { Defaults } from '../workspace/defaults';
import { defaultPlace } from '../workspace/nx-json';
import { surelyHas } from '../workspace/nx-version';
import { isUsuallyInferred, mayBeInferred, mayInferEdges } from '../workspace/plugins';
import { runsOwn } from '../workspace/project';
import { draft, type DraftFinding } from './draft-finding';
import type { Notes } from './record/in-defaults';
import type { RuleContext } from './rule-context';
import { unseenStubs } from './rules/inert-stubs';
import type { CreatedList } from './rules/new-lists';
import { isPluginsExecutor } from './rules/shared-keys';

/** From this release, a `^` edge passes through a project without the target and harms nothing. */
const SAFE_PASSING = 2105;

const REMEDY = 'Write the wiring with `--verify` where Nx is installed';

/** Something that a write depends on, and that only the workspace's own Nx can tell. */
export interface NxReason {
  readonly id:
    | 'new-list'
    | 'stub-overrides'
    | 'executor-default'
    | 'false-cycle'
    | 'inferred-cycle'
    | 'unasked-write';
  /** Completes "Nx has to be asked, since …". */
  readonly text: string;
  /** Whether a fix is unsafe without the answer. Otherwise Nx is only asked where it is installed. */
  readonly required: boolean;
}

export interface Asking {
  readonly reasons: readonly NxReason[];
  readonly warnings: readonly DraftFinding[];
  /** For the record. */
  readonly notes: Notes;
}

/** `newEdges` are the wiring's edges, where the write would add any. */
export function findWhatNeedsNx(
  context: RuleContext,
  defaults: Defaults,
  createdLists: readonly CreatedList[],
  newEdges: readonly Json[],
): Asking {
  const { graph, hasPlugins, earlier, order, nx } = context;
  const executors = executorDefaults(context);
  const asked = executors.flatMap(({ key, names }) => {
    const known = graph
      ? names
      : names.filter((name) => earlier.notes.asked?.[key]?.includes(name));
    return known.length > 0 ? [[key, known] as const] : [];
  });
  const notes = asked.length > 0 ? { asked: Object.fromEntries(asked) } : {};
  if (graph) return { reasons: [], warnings: [], notes };

  const wasUnasked = (name: string): boolean => earlier.notes.unasked?.includes(name) === true;
  const lists = createdLists.filter(
    ({ target, mayHide, isNew }) => mayHide && (isNew || wasUnasked(target)),
  );
  const stubs = unseenStubs(context, defaults);
  const unaskedStubs = stubs.flatMap(({ name, isNew }) => (isNew || wasUnasked(name) ? name : []));
  const unasked = [...new Set([...lists.map(({ target }) => target), ...unaskedStubs])];
  const unchecked = executors.filter(({ key, names }) =>
    names.some((name) => !notes.asked?.[key]?.includes(name)),
  );
  const passesThrough = (entry: Json): boolean => {
    const name = order.upstreamName(entry);
    return name !== undefined && order.samples.some((project) => !order.has(project, name));
  };
  const mayLeadBack = (entry: Json): boolean => {
    const { nxJson } = context.own;
    const name = context.edges.local(entry);
    return name !== undefined && isUsuallyInferred(nxJson, name) && mayInferEdges(nxJson, name);
  };

  const reasons: NxReason[] = [];
  const add = (applies: boolean, id: NxReason['id'], required: boolean, text: string): void => {
    if (applies) reasons.push({ id, text, required });
  };
  add(
    hasPlugins && createdLists.some(({ isNew }) => isNew),
    'new-list',
    lists.some(({ isNew }) => isNew),
    'a new `dependsOn` may hide edges that a plugin infers',
  );
  add(
    stubs.length > 0,
    'stub-overrides',
    unaskedStubs.length > 0,
    'what a stub has to override depends on what plugins infer',
  );
  add(
    executors.length > 0,
    'executor-default',
    unchecked.length > 0,
    "an executor's default may switch off the wiring's for targets that a plugin infers",
  );
  add(
    !surelyHas(nx, SAFE_PASSING) && newEdges.some(passesThrough),
    'false-cycle',
    false,
    'before 21.5 it may find a false cycle behind a `^` edge to a target that some projects lack',
  );
  add(
    newEdges.some(mayLeadBack),
    'inferred-cycle',
    false,
    'a new edge may close a cycle with those that a plugin infers',
  );
  add(unasked.some(wasUnasked), 'unasked-write', true, 'an earlier write went ahead without it');
  return {
    reasons,
    warnings: [
      ...warnOfHiddenEdges(lists),
      ...unaskedStubs.map(warnOfStubs),
      ...warnOfExecutorDefaults(unchecked),
    ],
    notes: { ...notes, ...(unasked.length > 0 && { unasked }) },
  };
}

/** The user's keys that Nx may pick for inferred targets, with the wired names that those may have. */
function executorDefaults(context: RuleContext): { key: string; names: string[] }[] {
  const { own, requirements, order, gathering } = context;
  const keys = own.defaults.keys().filter((key) => isPluginsExecutor(context, key));
  const names = (keys.length > 0 ? requirements.all : [])
    .filter(({ role, needs }) => (role === 'bound' || role === 'stage') && needs.length > 0)
    .map(({ name }) => name)
    .filter((name) => mayBeInferred(own.nxJson, name) && !gathering.has(name))
    .filter(
      (name) => !order.samples[0] || !order.samples.every((project) => runsOwn(project, name)),
    );
  return names.length > 0 ? keys.map((key) => ({ key, names })) : [];
}

function warnOfExecutorDefaults(executors: ReturnType<typeof executorDefaults>): DraftFinding[] {
  const [first] = executors;
  if (first === undefined) return [];
  const keys = listNames(executors.map(({ key }) => key));
  const message = `Nx prefers an executor's default, here ${keys}, to those of ${listNames(first.names, 5)} wherever a plugin infers such a target with that executor, and it has not been asked where that is. ${REMEDY}, which gives those targets their edges.`;
  return [draft('unchecked-default', defaultPlace(first.key), message, first.key)];
}

function warnOfHiddenEdges(lists: readonly CreatedList[]): DraftFinding[] {
  const [first] = lists;
  if (first === undefined) return [];
  const names = [...new Set(lists.map(({ target }) => target))];
  const message = `Before Nx 23 a \`dependsOn\` replaces the one that a plugin infers, and Nx was not asked what it infers for ${listNames(names)}. ${REMEDY}, which keeps those edges.`;
  return [draft('hidden-inferred-edges', first.place, message, first.target)];
}

function warnOfStubs(name: string): DraftFinding {
  const message = `The stubs of \`${name}\` take values from its default that harm a no-op, such as a \`cache\` that restores an old \`dist\`. They can't override those until Nx has said where a plugin infers a real \`${name}\`. ${REMEDY}.`;
  return draft('unchecked-stub', defaultPlace(name), message, name);
}
