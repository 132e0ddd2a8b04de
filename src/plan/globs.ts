// Nx applies one key of `targetDefaults`, so a key that we add can take the place of a user's glob.
import { isGlob } from '../files/glob';
import { type Json, member, sameValue } from '../jsonc/value';
import { prefixOfGlob } from '../lifecycle/patterns';
import type { Defaults } from '../workspace/defaults';
import type { Requirements, TargetRequirement } from './requirements/requirement';

const ANY_DEPTH = '{,/**}';

/** No file lists the names that a plugin will infer, so a typical one stands for each depth. */
const TYPICAL_ENDS = ['a', 'src/a.spec.ts', 'src/app/a.spec.ts'];

/** The end of a glob for the names with these numbers of slashes, where 2 stands for any more. */
const DEPTHS: Readonly<Record<string, string>> = {
  '0': '',
  '1': '/*',
  '2': '/*/**/*',
  '01': '{,/*}',
  '02': '{,/*/**/*}',
  '12': '/**/*',
};

/** A key of the defaults that is to carry our edges. A new one starts as a copy of `source`. */
export interface DefaultKey {
  readonly key: string;
  readonly source?: string;
}

/** The glob that has `value`, if that glob could apply in the place of `key`. */
export function repeatedGlob(defaults: Defaults, key: string, value: Json): string | undefined {
  const prefix = prefixOfGlob(key);
  const globs =
    prefix === undefined
      ? defaults.globsFor(key).slice(0, isGlob(key) ? 0 : 1)
      : TYPICAL_ENDS.flatMap((end) => defaults.globsFor(prefix + end));
  return globs.find((glob) => glob !== key && sameValue(defaults.value[glob], value));
}

/**
 * The keys that reach all that a binding such as `e2e-ci--*` means. One wide glob would hide a narrower
 * one of the user's, and a copy of that would reach more targets than it does. So the user's glob gets
 * the edges itself, and ours covers the other depths.
 */
export function keysOfPattern(
  defaults: Defaults,
  requirements: Requirements,
  { name: wide, pattern }: TargetRequirement,
): DefaultKey[] {
  const prefix = pattern?.prefix ?? '';
  const others = requirements.all.flatMap((other) =>
    other.name === wide ? [] : other.pattern ? `${other.pattern.prefix}src/a` : other.name,
  );
  const within = defaults
    .keys()
    .filter((key) => isGlob(key) && key !== wide && requirements.standsFor(wide, key))
    .filter((key) => !others.some((other) => defaults.globsFor(other).includes(key)));
  if (member(defaults.value, wide) !== undefined) {
    return [wide, ...within.filter((key) => key.length >= wide.length)].map((key) => ({ key }));
  }
  const sources = TYPICAL_ENDS.map((end) => defaults.globsFor(prefix + end)[0]);
  const ofUser = within.map((key) => ({ key }));
  const isUniform = new Set(sources).size === 1 && within.length === 0;
  if (isUniform || !wide.endsWith(ANY_DEPTH)) {
    return [{ key: wide, source: sources[1] ?? sources[0] }, ...ofUser];
  }
  const stem = wide.slice(0, -ANY_DEPTH.length);
  const ours = [...new Set(sources)].flatMap((source) => {
    if (source !== undefined && within.includes(source)) return [];
    const depths = sources.flatMap((one, depth) => (one === source ? depth : [])).join('');
    // Split even so, since only a short key leaves a narrow glob of the user's in effect.
    return (depths === '012' ? ['0', '12'] : [depths]).map((part) => ({
      key: stem + (DEPTHS[part] ?? ''),
      source,
    }));
  });
  return [...ours, ...ofUser];
}
