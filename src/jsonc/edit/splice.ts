import { difference, type Splice } from './difference';
import { type JsonDocument, parseValue } from '../parse/document';
import type { Format } from './format';
import { layOut } from './layout';
import { merge } from './merge';
import type { NumberSpeller } from './numbers';
import { BadInput, badInput } from '../../errors/bad-input';
import { detectStyle } from './detect-style';
import { type Json, sameValue } from '../value';

export type { Splice };

export interface Rewrite {
  readonly text: string;
  /** Sorted, and never overlapping. Each alone leaves valid JSON. */
  readonly splices: Splice[];
}

/** Takes splices that are sorted and don't overlap. */
export function applySplices(text: string, splices: readonly Splice[]): string {
  let result = '';
  let done = 0;
  for (const splice of splices) {
    result += text.slice(done, splice.offset) + splice.text;
    done = splice.offset + splice.length;
  }
  return result + text.slice(done);
}

/** The smallest change that gives the document this value. Throws `BadInput` if none is safe. */
export function rewrite(
  document: JsonDocument,
  value: Json,
  format: Format,
  spellNumber: NumberSpeller = () => undefined,
): Rewrite {
  if (sameValue(document.value, value)) return { text: document.text, splices: [] };
  refuseOtherEncodings(document);
  const tree = document.trees.treeOf(document);
  const style = detectStyle(tree, document.text, format);
  const edited = layOut(merge(tree, document.value, value, { ...style, spellNumber }), style);
  const splices = difference(document.text, tree, edited);
  const text = applySplices(document.text, splices);
  if (!parsesTo(document.path, text, value)) {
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

function parsesTo(path: string, text: string, value: Json): boolean {
  try {
    return sameValue(parseValue(path, text), value);
  } catch (error) {
    if (error instanceof BadInput) return false;
    throw error;
  }
}
