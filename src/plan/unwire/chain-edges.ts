import type { Json } from '../../jsonc/value';
import type { BaseContext } from '../base-context';
import { isHook } from '../requirements/requirement';
import type { FormerChain } from './former-chain';

/** The entries in a list of the target `owner` that are the chain's. It keeps no record of those. */
export function chainEdgesIn(
  context: BaseContext,
  former: FormerChain,
  owner: string,
  list: readonly Json[] = [],
): Json[] {
  const { edges, requirements, lifecycle } = context;
  if (lifecycle.wiring === 'direct' && former.hooks.size === 0) return [];
  const names = list.map((entry) => edges.intendedLocal(entry));
  const start = names.indexOf(former.previous.get(owner) ?? '');
  const wasBound =
    former.bound.has(owner) || former.prefixes.some((prefix) => owner.startsWith(prefix));

  return list.filter((entry, index) => {
    const name = names[index];
    if (name === undefined) return false;
    if (former.bound.get(name) === owner) {
      // The user may have written a stage's edge to its bound target too. So it goes only where it
      // would close a cycle, or where the chain is left and it stands where the chain puts it.
      const isInPlace = start >= 0 && (index > start || edges.read(entry).forward);
      return comesAfter(context, name, owner) || (lifecycle.wiring === 'direct' && isInPlace);
    }
    if (isHook(requirements.get(name))) {
      const follows = localNeeds(context, owner).includes(name);
      const isBound = requirements.get(owner)?.role === 'bound';
      return follows || isBound || wasBound || former.previous.get(owner) === name;
    }
    // An edge to a hook that is gone, unless a real target has that name by now.
    if (!former.hooks.has(name) || requirements.get(name)?.role === 'stage') return false;
    return wasBound || former.previous.has(owner) || !former.reused.has(name);
  });
}

function localNeeds({ requirements, edges }: BaseContext, name: string): string[] {
  return requirements.get(name)?.needs.flatMap((need) => edges.local(need) ?? []) ?? [];
}

/** Whether the lifecycle makes `later` wait for `earlier` in one project. */
function comesAfter(context: BaseContext, later: string, earlier: string): boolean {
  const before = new Set(localNeeds(context, later));
  for (const name of before) for (const next of localNeeds(context, name)) before.add(next);
  return before.has(earlier);
}
