// Nx applies one key of `targetDefaults`, so a key that we add can take the place of a user's glob.
import { isGlob } from '../files/glob';
import { type JsonObject, sameValue } from '../jsonc/value';
import type { Defaults } from '../workspace/defaults';
import type { TargetRequirement } from './requirements/requirement';

/** The globs that a key for this requirement would shadow, in the order that Nx tries them. */
export function shadowedGlobs(defaults: Defaults, { name, pattern }: TargetRequirement): string[] {
  if (pattern?.glob !== name) return defaults.globsFor(name).filter((glob) => glob !== name);
  // No file lists the names that a plugin will infer, so two typical ones stand for them.
  const samples = [`${pattern.prefix}src/a.spec.ts`, `${pattern.prefix}a`];
  const globs = new Set(samples.flatMap((sample) => defaults.globsFor(sample)));
  return [...globs].filter((glob) => glob.length < name.length);
}

/** Whether the values under `key` are those of a glob that would apply in its place. */
export function repeatsGlob(defaults: Defaults, key: string, config: JsonObject): boolean {
  const globs = isGlob(key) ? defaults.keys().filter(isGlob) : defaults.globsFor(key).slice(0, 1);
  return globs.some((glob) => glob !== key && sameValue(defaults.value[glob], config));
}
