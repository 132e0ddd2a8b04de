import type Range from 'semver/classes/range';
import type minVersion from 'semver/ranges/min-version';
import type { Json } from '../jsonc/value';
import { type Release, type Releases, SINCE } from './nx-version';

const MAX_RANGE_LENGTH = 256;
const RULE_CHANGES = [...new Set<Release>(Object.values(SINCE))].sort((a, b) => a - b);

/** `22.1.0`, `^22.1.0` and `~22.1.0` are read here: loading semver is a tenth of a small check. */
const PLAIN = /^([\^~]?)([1-9]\d{0,5})\.(\d{1,6})\.(\d{1,6})$/;

interface PlainRange {
  readonly operator: string | undefined;
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
}

function parsePlain(text: Json | undefined): PlainRange | undefined {
  const match = typeof text === 'string' ? PLAIN.exec(text) : null;
  if (match === null) return undefined;
  const [, operator, major, minor, patch] = match;
  return { operator, major: Number(major), minor: Number(minor), patch: Number(patch) };
}

function loadSemver(): { Range: typeof Range; minVersion: typeof minVersion } {
  /* eslint-disable @typescript-eslint/no-require-imports -- most runs never load it */
  return {
    Range: require('semver/classes/range') as typeof Range,
    minVersion: require('semver/ranges/min-version') as typeof minVersion,
  };
  /* eslint-enable @typescript-eslint/no-require-imports */
}

/** Gives `undefined` for a tag, a path or a URL. */
function parseRange(text: Json | undefined, includePrerelease = false): Range | undefined {
  if (typeof text !== 'string' || text.length > MAX_RANGE_LENGTH) return undefined;
  const semver = loadSemver();
  try {
    return new semver.Range(text.replace(/^npm:nx@/, ''), { loose: true, includePrerelease });
  } catch {
    return undefined;
  }
}

function releaseOf({ major, minor }: { major: number; minor: number }): Release {
  return major * 100 + Math.min(minor, 99);
}

/** `reaches` tells whether the range allows that release or a later one. */
function releasesFrom(release: Release, reaches: (since: Release) => boolean): Releases {
  return { release, newest: RULE_CHANGES.findLast((since) => since > release && reaches(since)) };
}

/** The releases that a range allows. `*` and `latest` tell nothing. */
export function releasesOf(text: Json | undefined): Releases {
  const plain = parsePlain(text);
  if (plain) {
    const nextMajor = (plain.major + 1) * 100;
    return releasesFrom(releaseOf(plain), (since) => plain.operator === '^' && since < nextMajor);
  }
  const range = parseRange(text);
  const lowest = range && loadSemver().minVersion(range, range.options);
  if (!range || !lowest?.major) return { release: undefined };
  return releasesFrom(releaseOf(lowest), (since) => {
    const later = parseRange(`>=${Math.floor(since / 100)}.${since % 100}.0`);
    return later !== undefined && range.intersects(later, range.options);
  });
}

/** A tag such as `latest` allows any version. */
export function allows(text: string, version: string): boolean {
  const [range, exact] = [parsePlain(text), parsePlain(version)];
  if (!range || exact?.operator !== '') return parseRange(text, true)?.test(version) ?? true;
  if (exact.major !== range.major) return false;
  if (exact.minor !== range.minor) return range.operator === '^' && exact.minor > range.minor;
  return range.operator === '' ? exact.patch === range.patch : exact.patch >= range.patch;
}
