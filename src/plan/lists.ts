import { type Json, sameValue } from '../jsonc/value';
import type { Edges } from '../workspace/edge';
import { SPREAD } from '../workspace/layer';

/** Thousands of targets share one default's list, and ask the same of it. */
const satisfied = new WeakMap<readonly Json[], readonly Json[]>();

/** The needs that `list` lacks, or has behind an edge that would keep them from forwarding. */
export function unmet(list: readonly Json[], needs: readonly Json[], edges: Edges): Json[] {
  if (satisfied.get(needs) === list) return [];
  const lacking = needs.filter((need, index) => {
    if (!edges.read(need).forward) return !edges.covers(list, need);
    const mayLead = needs.slice(0, index);
    const blocker = list.findIndex(
      (entry) => entry !== SPREAD && !edges.read(entry).forward && !edges.covers(mayLead, entry),
    );
    return !edges.covers(blocker < 0 ? list : list.slice(0, blocker), need);
  });
  if (lacking.length === 0) satisfied.set(needs, list);
  return lacking;
}

/** `list` with `entries` added: last, or first where they forward. */
export function withEdges(
  list: readonly Json[],
  entries: readonly Json[],
  needs: readonly Json[],
  edges: Edges,
): Json[] {
  const first = entries.filter((entry) => edges.read(entry).forward);
  const last = entries.filter((entry) => !first.includes(entry));
  // A need that now forwards takes the place of the bare edge that was written for it before.
  const bare = first
    .filter((entry) => needs.includes(entry))
    .flatMap((entry) => edges.local(entry) ?? []);
  const replaced = [...first, ...bare.map((target) => edges.spell(target))];
  const kept = list.filter((entry) => !replaced.some((other) => sameValue(other, entry)));
  return [...first, ...kept, ...last];
}
