import { decodeText, type Encoding } from './encoding';
import { MAX_DEPTH, MAX_VALUES, parseTree } from './parser';
import { valueOf } from './syntax-node';
import { TreeCache } from './tree-cache';
import type { Json, JsonPath } from '../value';

export interface JsonDocument {
  readonly path: string;
  /** It keeps a byte-order mark. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly value: Json;
  /** Gives its syntax tree. The documents of one run share it. */
  readonly trees: TreeCache;
}

/** Throws `BadInput` with the line and the cause. */
export function parseDocument(path: string, bytes: Buffer, trees = new TreeCache()): JsonDocument {
  const { text, encoding } = decodeText(bytes);
  return { path, text, encoding, value: parseValue(path, text), trees };
}

export function parseValue(path: string, text: string): Json {
  if (isSurelyWithinLimits(text)) {
    try {
      return JSON.parse(text) as Json;
    } catch {
      // It has comments or trailing commas, or a fault that the parser will name.
    }
  }
  return valueOf(parseTree(path, text));
}

/** `JSON.parse` is much the faster, but has no limits of its own. */
function isSurelyWithinLimits(text: string): boolean {
  // Each level of valid JSON takes two brackets.
  if (text.length <= 2 * MAX_DEPTH) return true;
  if (text.length > MAX_VALUES) return false;
  let brackets = 0;
  for (const bracket of ['{', '[']) {
    for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1)) brackets++;
  }
  return brackets <= MAX_DEPTH;
}

/** The line of the member's key, or of its nearest ancestor that exists. The first line is 1. */
export function lineOf(document: JsonDocument, path: JsonPath): number {
  return document.trees.lineOf(document, path);
}
