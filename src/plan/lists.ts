import { type Json, sameValue } from '../jsonc/value';
import type { Edges } from '../workspace/edge';
import { SPREAD } from '../workspace/layer';
import type { TargetRequirement } from './requirements/requirement';

/** Compares `dependsOn` lists with requirements, and adds what they lack. */
export class Lists {
  private readonly edges: Edges;
  /** The last list that met each requirement. Thousands of targets share one default's list. */
  private readonly met = new Map<TargetRequirement, readonly Json[]>();

  constructor(edges: Edges) {
    this.edges = edges;
  }

  /** The needs that `list` lacks, or has behind an edge that would keep them from forwarding. */
  unmet(list: readonly Json[], requirement: TargetRequirement): Json[] {
    if (this.met.get(requirement) === list) return [];
    const { edges } = this;
    const { needs } = requirement;
    const lacking = needs.filter((need, index) => {
      if (!edges.read(need).forward) return !edges.covers(list, need);
      // A bound target's other edges forward wherever they could reach the same task.
      const mayLead = requirement.role === 'bound' ? needs : needs.slice(0, index);
      const blocks = (entry: Json): boolean =>
        edges.covers([need], entry) || !edges.covers(mayLead, entry);
      const blocker = list.findIndex(
        (entry) => entry !== SPREAD && !edges.read(entry).forward && blocks(entry),
      );
      return !edges.covers(blocker < 0 ? list : list.slice(0, blocker), need);
    });
    if (lacking.length === 0) this.met.set(requirement, list);
    return lacking;
  }

  /** `list` with `entries` added: last, or first where they forward. */
  withEdges(
    list: readonly Json[],
    entries: readonly Json[],
    { needs, role }: TargetRequirement,
  ): Json[] {
    const { edges } = this;
    const first = entries.filter((entry) => edges.read(entry).forward);
    const last = entries.filter((entry) => !first.includes(entry));
    // On a no-op, a need that now forwards replaces the plain edge that we wrote for it before.
    const plain = first
      .filter((entry) => role !== 'bound' && needs.includes(entry))
      .flatMap((entry) => edges.local(entry) ?? []);
    const replaced = [...first, ...plain.map((target) => edges.spell(target))];
    const kept = list.filter((entry) => !replaced.some((other) => sameValue(other, entry)));
    return [...first, ...kept, ...last];
  }
}
