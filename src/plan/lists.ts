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
  withEdges(list: readonly Json[], entries: readonly Json[]): readonly Json[] {
    if (entries.length === 0) return list;
    const forwards = (entry: Json): boolean => this.edges.read(entry).forward;
    const first = entries.filter(forwards);
    const last = entries.filter((entry) => !forwards(entry) && !this.edges.covers(list, entry));
    return [...first, ...except(list, first), ...last];
  }
}

export function includesEntry(entries: readonly Json[], entry: Json): boolean {
  if (typeof entry === 'string') return entries.includes(entry);
  return entries.some((other) => sameValue(other, entry));
}

export function except(entries: readonly Json[], others: readonly Json[]): Json[] {
  return entries.filter((entry) => !includesEntry(others, entry));
}

/** The entries of `list`, in the order that `model` has them. Any others keep their places. */
export function inOrderOf(list: readonly Json[], model: readonly Json[] = []): readonly Json[] {
  const indexOf = (entry: Json): number => model.findIndex((other) => sameValue(other, entry));
  if (list.length <= model.length && except(list, model).length + except(model, list).length === 0)
    return model;
  const shared = list.filter((entry) => indexOf(entry) >= 0);
  shared.sort((a, b) => indexOf(a) - indexOf(b));
  return list.map((entry) => (indexOf(entry) < 0 ? entry : (shared.shift() ?? entry)));
}
