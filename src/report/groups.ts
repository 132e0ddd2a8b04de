import type { Finding } from '../plan/finding';

/** Findings of one cause, as every reporter prints them. */
export interface FindingGroup {
  readonly id: Finding['id'];
  readonly severity: Finding['severity'];
  /** A lone finding's own message, or else the cause that all share. */
  readonly message: string;
  /** One finding for each line of a file and project. */
  readonly places: readonly Finding[];
}

export function groupFindings(findings: readonly Finding[]): FindingGroup[] {
  const groups = new Map<string, Map<string, Finding>>();
  for (const finding of findings) {
    const key = `${finding.id} ${finding.cause}`;
    const places = groups.get(key) ?? new Map<string, Finding>();
    const place = `${finding.file}:${finding.line} ${finding.project ?? ''}`;
    if (!places.has(place)) places.set(place, finding);
    groups.set(key, places);
  }
  return [...groups.values()].flatMap((group) => {
    const places = [...group.values()];
    const [first] = places;
    if (first === undefined) return [];
    const message = places.length === 1 ? first.message : first.cause;
    return { id: first.id, severity: first.severity, message, places };
  });
}
