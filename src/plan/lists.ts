import { type Json, sameValue } from '../jsonc/value';
import type { Edges } from '../workspace/edge';
import { SPREAD } from '../workspace/layer';

/** The needs that `list` lacks, or has behind an edge that would keep them from forwarding. */
export function unmet(list: readonly Json[], needs: readonly Json[], edges: Edges): Json[] {
  return needs.filter((need, index) => {
    if (!edges.read(need).forward) return !edges.covers(list, need);
    const mayLead = needs.slice(0, index);
    const blocker = list.findIndex(
      (entry) => entry !== SPREAD && !edges.read(entry).forward && !edges.covers(mayLead, entry),
    );
    return !edges.covers(blocker < 0 ? list : list.slice(0, blocker), need);
  });
}

/** `list` with `entries` added: last, or first where they forward. */
export function withEdges(list: readonly Json[], entries: readonly Json[], edges: Edges): Json[] {
  const first = entries.filter((entry) => edges.read(entry).forward);
  const last = entries.filter((entry) => !first.includes(entry));
  const kept = list.filter((entry) => !first.some((moved) => sameValue(moved, entry)));
  return [...first, ...kept, ...last];
}
