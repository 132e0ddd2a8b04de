import { type Json, valueAt } from '../../jsonc/value';

/** The configuration that marks a default as generated. */
export const MARKER = '__lifecycle';

export function isMarked(value: Json | undefined): boolean {
  return valueAt(value, ['configurations', MARKER]) !== undefined;
}
