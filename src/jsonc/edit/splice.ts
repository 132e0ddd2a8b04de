import { difference } from './difference';
import { type JsonDocument, parseValue, treeOf } from '../parse/document';
import type { Format } from './format';
import { layOut } from './layout';
import { merge } from './merge';
import { BadInput, badInput } from '../../errors/bad-input';
import { styleOf } from './style';
import { type Json, type JsonPath, sameValue } from '../value';

/** Replaces `length` characters at `offset` with `text`. */
export interface Splice {
  readonly offset: number;
  readonly length: number;
  readonly text: string;
  /** The member or container that it changes. An index is that in the old document. */
  readonly path: JsonPath;
}

export interface Rewrite {
  readonly text: string;
  /** In order and apart. Each alone leaves valid JSON. */
  readonly splices: Splice[];
}

/** Takes splices that are in order and apart. */
export function applySplices(text: string, splices: readonly Splice[]): string {
  let result = '';
  let done = 0;
  for (const splice of splices) {
    result += text.slice(done, splice.offset) + splice.text;
    done = splice.offset + splice.length;
  }
  return result + text.slice(done);
}

/** The least change that gives the document this value. Throws `BadInput` if none is safe. */
export function rewrite(document: JsonDocument, value: Json, format: Format): Rewrite {
  if (sameValue(document.value, value)) return { text: document.text, splices: [] };
  refuseOtherEncodings(document);
  const tree = treeOf(document);
  const style = styleOf(tree, document.text, format);
  const edited = layOut(merge(tree, document.value, value, style), style);
  const splices = difference(document.text, tree, edited);
  const text = applySplices(document.text, splices);
  if (!holds(document.path, text, value)) {
    const cause = "The file can't be edited safely: the new text would not hold the planned value.";
    throw badInput('unwritable-file', document.path, 1, cause);
  }
  return { text, splices };
}

function refuseOtherEncodings({ path, text, encoding }: JsonDocument): void {
  if (encoding === 'utf-16') {
    const cause = 'The file has to change, but it is UTF-16: save it as UTF-8.';
    throw badInput('unwritable-file', path, 1, cause);
  }
  if (encoding === 'damaged') {
    const line = text.slice(0, text.indexOf('\uFFFD')).split('\n').length;
    const cause = 'The file has to change, but it is not valid UTF-8, so writing would damage it.';
    throw badInput('unwritable-file', path, line, cause);
  }
}

function holds(path: string, text: string, value: Json): boolean {
  try {
    return sameValue(parseValue(path, text), value);
  } catch (error) {
    if (error instanceof BadInput) return false;
    throw error;
  }
}
