import { isArray, type Json, type JsonObject, type JsonPath, member } from '../jsonc/value';

/** In a list, the lower layers' entries. As a key, their values. */
export const SPREAD = '...';

export const NOOP = 'nx:noop';

/** A place in a file of the workspace. */
export interface Place {
  readonly file: string;
  readonly at: JsonPath;
}

/** What one file says of one target. */
export interface Layer extends Place {
  readonly config: JsonObject;
}

export function isEdge(entry: Json): boolean {
  return typeof entry === 'string' || typeof member(entry, 'target') === 'string';
}

export function dependsOnOf(config: Json | undefined): readonly Json[] | undefined {
  const list = member(config, 'dependsOn');
  return isArray(list) ? list : undefined;
}

/** A project's target, as Nx resolves it from the files. */
export interface Target {
  readonly executor: string | undefined;
  /** Whether it does something, unlike a stub or a no-op. */
  readonly real: boolean;
  readonly isScript: boolean;
  /** The key of `targetDefaults` that Nx picks, even if it then drops it. */
  readonly key: string | undefined;
  /** The entries of that key that take effect. */
  readonly defaults: readonly Layer[];
  /** The project's own layers that take effect, lowest first. A stub has none. */
  readonly own: readonly Layer[];
  /** `undefined` where no file sets it. A `"..."` in it stands for what a plugin infers. */
  readonly dependsOn: readonly Json[] | undefined;
  /** The part of `dependsOn` that every release agrees on, where the version is a range or unknown. */
  readonly guaranteed: readonly Json[];
}

/** Whether the values make a target do something. */
export function runsSomething(config: Json | undefined): boolean {
  const executor = member(config, 'executor');
  return Boolean(member(config, 'command')) || (Boolean(executor) && executor !== NOOP);
}
