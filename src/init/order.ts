// Grows the order a binding or an edge at a time, and keeps each only if most targets already
// follow it and a write would do no harm.
import { sameValue } from '../jsonc/value';
import { prefixOfGlob } from '../lifecycle/patterns';
import { directRequirements } from '../plan/requirements/direct';
import { describeEdge, Edges } from '../workspace/edge';
import type { Workspace } from '../workspace/workspace';
import { type Draft, generateStageNames, lifecycleOf, type Names } from './draft';
import { hasSideEffects } from './kinds';
import type { Candidates, StatedEdge } from './targets';
import { lifecycleIn, type Outcome, type Trial } from './trial';
import { nameIn, type UsualOrder } from './usual-order';

export interface OrderContext {
  readonly workspace: Workspace;
  readonly usual: UsualOrder;
  readonly trial: Trial;
  readonly names: Names;
  /** What to put in `exclude` for the project with this root. */
  readonly patternFor: (root: string) => string;
}

export interface TriedDraft extends Outcome {
  readonly draft: Draft;
}

export function growOrder(context: OrderContext, empty: Draft, candidates: Candidates): TriedDraft {
  const { workspace, usual, names } = context;
  let best = attempt(context, empty) ?? { draft: empty, warnings: [], changedFiles: [] };
  for (const target of candidates.targets) {
    const bound = attempt(context, withEntries(best.draft, target, []));
    // Bind the build even if that causes a warning. Leave any other such target unbound.
    if (bound && (target === candidates.build || !addsWarning(best, bound))) best = bound;
  }
  for (const edge of candidates.edges) {
    const { target, entry } = edge;
    const { order } = best.draft;
    if (!order.has(target) || !order.has(nameIn(entry))) continue;
    if (needsOf(workspace, best.draft, names).get(target)?.includes(entry)) continue;
    const draft = withEntries(best.draft, target, [...(order.get(target) ?? []), entry]);
    const tried = attempt(context, draft);
    if (target === candidates.build && entry === `^${target}`) {
      best = tried ?? withoutExceptions(context, draft, edge) ?? best;
    } else if (tried && !addsWarning(best, tried)) {
      // An edge that three projects have is not worth edits in twenty. The 1 is for nx.json.
      const edits = tried.changedFiles.length - best.changedFiles.length;
      if (edits <= usual.count(target, entry) + usual.lacking(target, entry).length + 1)
        best = tried;
    }
  }
  const draft = withoutLooseSteps(withoutRepeats(context, best.draft), candidates.kept);
  const readers = new Set([...candidates.readers].filter((name) => draft.order.has(name)));
  for (const stage of generateStageNames(draft, names)) {
    const tried = attempt(context, { ...draft, generate: { stage, readers } });
    if (tried && !addsWarning(best, tried)) return tried;
  }
  // In the chain that stage adds no-ops, which a cycle of projects can rule out.
  return { ...best, draft };
}

/** For each bound target, all that the draft puts before it. The direct wiring spells that out. */
export function needsOf(workspace: Workspace, draft: Draft, names: Names): Map<string, string[]> {
  const value = lifecycleOf({ ...draft, wiring: 'direct' }, names);
  const { stages, problems } = lifecycleIn(workspace, value);
  const edges = new Edges(new Map(), workspace.nx);
  const all = problems.length > 0 ? [] : directRequirements(stages, edges, () => false);
  return new Map(all.map(({ name, needs }) => [name, needs.map(describeEdge)]));
}

function attempt(context: OrderContext, draft: Draft): TriedDraft | undefined {
  const { workspace, usual, trial, names } = context;
  const holds = (name: string, need: string): boolean => {
    const noneLacks = (one: string): boolean => usual.lacking(one, need).length === 0;
    if (prefixOfGlob(name) !== undefined)
      return usual.matching(name, workspace.defaults.file).every(noneLacks);
    // A few targets may gain what most have, but none may start to wait for a publish or a deploy.
    return hasSideEffects(need) ? noneLacks(name) : usual.holds(name, need);
  };
  const isUsual = [...needsOf(workspace, draft, names)].every(([name, needs]) =>
    needs.every((need) => holds(name, need)),
  );
  const outcome = isUsual ? trial.run(lifecycleOf(draft, names)) : undefined;
  return outcome && { ...outcome, draft };
}

function withEntries(draft: Draft, target: string, entries: readonly string[]): Draft {
  return { ...draft, order: new Map([...draft.order, [target, entries]]) };
}

/** A few projects lack the edge. This excludes only those of them where adding it would do harm. */
function withoutExceptions(
  context: OrderContext,
  draft: Draft,
  { target, entry }: StatedEdge,
): TriedDraft | undefined {
  const lacking = context.usual.lacking(target, entry);
  const patterns = lacking.map(({ owner }) => context.patternFor(owner.project.root));
  let best = attempt(context, { ...draft, exclude: [...draft.exclude, ...patterns] });
  for (const pattern of patterns) {
    const exclude = best?.draft.exclude.filter((other) => other !== pattern);
    best = (exclude && attempt(context, { ...draft, exclude })) ?? best;
  }
  return best;
}

function addsWarning(before: Outcome, after: Outcome): boolean {
  return after.warnings.some(
    ({ id, target }) => !before.warnings.some((old) => old.id === id && old.target === target),
  );
}

/** Drops implied entries: a `test` that waits for `build` needs no `^build` if `build` has that. */
function withoutRepeats({ workspace, names }: OrderContext, draft: Draft): Draft {
  const spelt = (one: Draft): string[][] => {
    const needs = needsOf(workspace, one, names);
    return [...draft.order.keys()].map((target) => needs.get(target)?.toSorted() ?? []);
  };
  const whole = spelt(draft);
  let short = draft;
  for (const [target, entries] of draft.order) {
    for (const entry of entries.filter((one) => one !== `^${target}`)) {
      const rest = short.order.get(target)?.filter((other) => other !== entry) ?? [];
      const tried = withEntries(short, target, rest);
      if (sameValue(spelt(tried), whole)) short = tried;
    }
  }
  return short;
}

/** Unbinds each target that was bound only for its edges, if none of them is stated. */
function withoutLooseSteps(draft: Draft, kept: ReadonlySet<string>): Draft {
  const awaited = [...draft.order.values()].flat().map(nameIn);
  const order = [...draft.order].filter(
    ([target, entries]) => kept.has(target) || entries.length > 0 || awaited.includes(target),
  );
  return { ...draft, order: new Map(order) };
}
