import { type JsonDocument, lineOf } from '../jsonc/parse/document';
import { BadInput, badInput, mapAll } from '../errors/bad-input';
import {
  isArray,
  isObject,
  type Json,
  type JsonObject,
  type JsonPath,
  member,
} from '../jsonc/value';
import { isEdge } from './layer';

// Only what the planner reads is checked. The rest of these files is for Nx to judge.

export function invalidAt(document: JsonDocument, at: JsonPath, message: string): BadInput {
  return badInput('invalid-workspace', document.path, lineOf(document, at), message);
}

function wrongType(document: JsonDocument, at: JsonPath, wanted: string): BadInput {
  const name = at.length === 0 ? "The file's content" : `\`${at.join('.')}\``;
  return invalidAt(document, at, `${name} must be ${wanted}.`);
}

/** Nx reads a missing value and `null` as an empty object. */
export function objectAt(document: JsonDocument, at: JsonPath): JsonObject {
  let object = document.value;
  if (!isObject(object)) throw wrongType(document, [], 'an object');
  for (const [depth, key] of at.entries()) {
    object = member(object, key) ?? {};
    if (!isObject(object)) throw wrongType(document, at.slice(0, depth + 1), 'an object');
  }
  return object;
}

/** People write `"// why": "…"` among targets. */
export function isComment(key: string): boolean {
  return key.startsWith('//');
}

/** The targets or target defaults at `at`. Only defaults may be lists. */
export function targetsAt(document: JsonDocument, at: JsonPath, lists = false): JsonObject {
  const targets = objectAt(document, at);
  mapAll(Object.keys(targets), (name) => {
    const value = targets[name];
    if (isComment(name)) return;
    if (!lists || !isArray(value)) checkTarget(document, value, at, name);
    else for (const [i, entry] of value.entries()) checkTarget(document, entry, [...at, name], i);
  });
  return targets;
}

function checkTarget(
  document: JsonDocument,
  target: Json | undefined,
  parent: JsonPath,
  key: string | number,
): void {
  if (!isObject(target)) throw wrongType(document, [...parent, key], 'an object');
  const { dependsOn, executor } = target;
  if (executor != null && typeof executor !== 'string') {
    throw wrongType(document, [...parent, key, 'executor'], 'a string');
  }
  if (dependsOn === undefined) return;
  if (!isArray(dependsOn)) throw wrongType(document, [...parent, key, 'dependsOn'], 'a list');
  const index = dependsOn.findIndex((entry) => !isEdge(entry));
  if (index >= 0) {
    const wanted = 'a string, or an object with a `target`';
    throw wrongType(document, [...parent, key, 'dependsOn', index], wanted);
  }
}
