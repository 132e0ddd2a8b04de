import type { Json } from '../../jsonc/value';
import type { Project } from '../../workspace/project';
import { isHook } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import type { FormerChain } from './former-chain';

/**
 * Why an entry of the target `owner` is an edge of the chain that has to go, or `undefined` if it
 * stays. The chain keeps no record, so an edge is known as ours by the hook that it names.
 */
export function whyStaleInChain(
  context: RuleContext,
  owner: string,
  entry: Json,
): string | undefined {
  const { edges, requirements, former } = context;
  const name = edges.intendedLocal(entry);
  if (name === undefined) return undefined;
  // The user may have written a hook's edge to its bound target too, so it goes only where it must.
  if (former.bound.get(name) === owner && !localNeeds(context, owner).includes(name)) {
    return comesAfter(context, name, owner) ? 'which is now bound after it' : undefined;
  }
  if (!isHook(requirements.get(name))) {
    if (!former.hooks.has(name) || requirements.get(name)?.role === 'stage') return undefined;
    const wasWired = wasBound(former, owner) || former.previous.has(owner);
    return wasWired || !former.reused.has(name) ? 'which is no longer a hook' : undefined;
  }
  const previous = localNeeds(context, owner).find((need) => isHook(requirements.get(need)));
  if (name === previous) {
    return edges.local(entry) === name ? undefined : "which Nx reads as another project's target";
  }
  if (requirements.get(owner)?.role === 'bound') {
    return `but its place is after \`${previous ?? ''}\``;
  }
  if (wasBound(former, owner)) return 'but is no longer bound';
  return former.previous.get(owner) === name ? 'which no longer comes just before it' : undefined;
}

/** Why an entry has to go that only its list shows to be the chain's. */
export function whyStaleInList(
  { edges, former, gathering, lifecycle, requirements }: RuleContext,
  project: Project | undefined,
  owner: string,
  list: readonly Json[],
  index: number,
): string | undefined {
  if (lifecycle.wiring === 'chain') {
    if (project !== undefined || !gathering.has(owner)) return undefined;
    const needs = requirements.get(owner)?.needs ?? [];
    const isAllOurs = list.every((entry) => edges.includes(needs, entry));
    return isAllOurs
      ? 'in a list that hides the targets which a plugin gathers under it'
      : undefined;
  }
  // The chain puts a stage's edges to its bound targets after the edge to the stage's start.
  const locals = list.map((entry) => edges.intendedLocal(entry));
  const start = locals.indexOf(former.previous.get(owner) ?? '');
  const isAfterStart = start >= 0 && (index > start || edges.read(list[index] ?? '').forward);
  const wasBoundHere = former.bound.get(locals[index] ?? '') === owner;
  return wasBoundHere && isAfterStart ? 'which the chain bound to it' : undefined;
}

function wasBound({ bound, prefixes }: FormerChain, name: string): boolean {
  return bound.has(name) || prefixes.some((prefix) => name.startsWith(prefix));
}

function localNeeds({ requirements, edges }: RuleContext, name: string): string[] {
  return requirements.get(name)?.needs.flatMap((need) => edges.local(need) ?? []) ?? [];
}

/** Whether the lifecycle makes `later` wait for `earlier` in one project. */
function comesAfter(context: RuleContext, later: string, earlier: string): boolean {
  const before = new Set(localNeeds(context, later));
  for (const name of before) for (const next of localNeeds(context, name)) before.add(next);
  return before.has(earlier);
}
