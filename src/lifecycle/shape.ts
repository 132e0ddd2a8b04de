import * as v from 'valibot';
import { isArray, isObject, type Json, type JsonPath, member } from '../jsonc/value';
import { suggestNearest } from './names';

/** Reports an error at a place in the lifecycle. The text is made only if the error is shown. */
export type ReportError = (at: JsonPath, message: () => string) => void;

type Schema =
  | v.StrictObjectSchema<Record<string, v.GenericSchema>, undefined>
  | v.RecordSchema<v.StringSchema<undefined>, v.GenericSchema, undefined>
  | v.ArraySchema<v.GenericSchema, undefined>
  | v.OptionalSchema<v.GenericSchema, undefined>
  | v.UnionSchema<v.GenericSchema[], undefined>
  | v.PicklistSchema<string[], undefined>
  | v.StringSchema<undefined>
  | v.NumberSchema<undefined>
  | v.BooleanSchema<undefined>;

/**
 * Walks the containers itself, because valibot stops at the first unknown key, takes a list for an
 * object, and skips members named `constructor` or `__proto__`.
 */
export function checkShape(
  generic: v.GenericSchema,
  value: Json,
  at: JsonPath,
  report: ReportError,
): void {
  const schema = generic as Schema;
  const option = optionsOf(schema).find((candidate) => fits(candidate, value));
  if (option === undefined) {
    const wanted = optionsOf(schema).map(describe).join(' or ');
    report(at, () => `${nameOf(at)} must be ${wanted}, not ${describeValue(value)}.`);
  } else if (option.type === 'array' && isArray(value)) {
    for (const [i, item] of value.entries()) checkShape(option.item, item, [...at, i], report);
  } else if (option.type === 'record' && isObject(value)) {
    for (const [key, item] of Object.entries(value)) {
      checkShape(option.value, item, [...at, key], report);
    }
  } else if (option.type === 'strict_object' && isObject(value)) {
    const known = new Map(Object.entries(option.entries));
    for (const [key, item] of Object.entries(value)) {
      const entry = known.get(key);
      const path = [...at, key];
      if (entry) checkShape(entry, item, path, report);
      else report(path, () => `Unknown key \`${key}\`.${adviceFor(key, at, known.keys())}`);
    }
    for (const [key, entry] of known) {
      if (entry.type === 'optional' || member(value, key) !== undefined) continue;
      report(at, () => `${nameOf(at)} lacks the required key \`${key}\`.`);
    }
  }
}

/** People look for a way to limit a binding or a stage to some projects under Nx's word for it. */
function adviceFor(key: string, at: JsonPath, known: Iterable<string>): string {
  const isOnStage = at.length === 2 && at[0] === 'stages';
  if (at.length <= 2 && (/^projects?$/.test(key) || (isOnStage && key === 'exclude'))) {
    return ' The order applies to every project. To leave one target alone in some, list them in `exclude` on its binding. To leave whole projects alone, use `exclude` at the top level.';
  }
  return suggestNearest(key, known);
}

function optionsOf(generic: v.GenericSchema): Schema[] {
  const schema = generic as Schema;
  if (schema.type === 'optional') return optionsOf(schema.wrapped);
  return schema.type === 'union' ? schema.options.flatMap(optionsOf) : [schema];
}

function fits(schema: Schema, value: Json): boolean {
  if (schema.type === 'strict_object' || schema.type === 'record') return isObject(value);
  return schema.type === 'array' ? isArray(value) : v.is(schema, value);
}

function describe(schema: Schema): string {
  if (schema.type === 'picklist') return schema.options.map((word) => `"${word}"`).join(' or ');
  if (schema.type === 'strict_object' || schema.type === 'record') return 'an object';
  if (schema.type === 'boolean') return 'true or false';
  return schema.type === 'array' ? 'a list' : `a ${schema.type}`;
}

function describeValue(value: Json): string {
  if (isArray(value)) return 'a list';
  if (isObject(value)) return 'an object';
  return typeof value === 'string' ? `the string \`${value.slice(0, 60)}\`` : String(value);
}

function nameOf(at: JsonPath): string {
  const path = at.map((key) => (typeof key === 'number' ? `[${key}]` : `.${key}`)).join('');
  return at.length === 0 ? 'The lifecycle' : `\`${path.slice(1)}\``;
}
