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

export function dependsOnOf(config: Json | undefined): readonly Json[] | undefined {
  const list = member(config, 'dependsOn');
  return isArray(list) ? list : undefined;
}

/** Whether the values make a target do something. */
export function runsSomething(config: Json | undefined): boolean {
  const executor = member(config, 'executor');
  return Boolean(member(config, 'command')) || (Boolean(executor) && executor !== NOOP);
}
