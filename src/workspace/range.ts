import Range from 'semver/classes/range';
import minVersion from 'semver/ranges/min-version';
import type { Json } from '../jsonc/value';
import { type Release, type Releases, SINCE } from './nx-version';

const MAX_RANGE_LENGTH = 256;
const RULE_CHANGES = [...new Set<Release>(Object.values(SINCE))].sort((a, b) => a - b);

/** Gives `undefined` for a tag, a path or a URL. */
function parseRange(text: Json | undefined, includePrerelease = false): Range | undefined {
  if (typeof text !== 'string' || text.length > MAX_RANGE_LENGTH) return undefined;
  try {
    return new Range(text.replace(/^npm:nx@/, ''), { loose: true, includePrerelease });
  } catch {
    return undefined;
  }
}

/** The releases that a range allows. `*` and `latest` tell nothing. */
export function releasesOf(text: Json | undefined): Releases {
  const range = parseRange(text);
  const lowest = range && minVersion(range, range.options);
  if (!range || !lowest?.major) return { release: undefined };
  const release = lowest.major * 100 + Math.min(lowest.minor, 99);
  let newest: Release | undefined;
  for (const since of RULE_CHANGES.filter((change) => change > release)) {
    const later = new Range(`>=${Math.floor(since / 100)}.${since % 100}.0`, range.options);
    if (!range.intersects(later, range.options)) break;
    newest = since;
  }
  return { release, newest };
}

/** A tag such as `latest` allows any version. */
export function allows(text: string, version: string): boolean {
  return parseRange(text, true)?.test(version) ?? true;
}
