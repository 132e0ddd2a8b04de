import type { JsonDocument } from '../jsonc/parse/document';
import { badInput } from '../errors/bad-input';
import { numberSpeller } from '../jsonc/edit/numbers';
import { rewrite } from '../jsonc/edit/splice';
import { type Json, sameValue } from '../jsonc/value';
import { type Folder, leadsUp } from '../files/folder';
import { formatReader } from '../formatting/formatter';
import type { FileChange } from './plan';

/** Turns new values into new texts. Gives `undefined` for a file that another path has covered. */
export function changeMaker(
  folder: Folder,
  sources: readonly JsonDocument[],
): (document: JsonDocument, value: Json) => FileChange | undefined {
  const formatOf = formatReader(folder);
  const spellNumber = numberSpeller(sources);
  const planned = new Map<string, Json>();
  return (document, value) => {
    const path = folder.realPath(document.path);
    if (leadsUp(path)) {
      const message = 'It has to change, but is a symlink that leads out of the workspace.';
      throw badInput('unsafe-path', document.path, 1, message);
    }
    const earlier = planned.get(path);
    if (earlier !== undefined) {
      if (sameValue(earlier, value)) return undefined;
      const message = `It is one file with \`${path}\` by a symlink, and the two need different wiring.`;
      throw badInput('unwritable-file', document.path, 1, message);
    }
    planned.set(path, value);
    const { text, splices } = rewrite(document, value, formatOf(path), spellNumber);
    return { path, before: document.text, after: text, splices };
  };
}
