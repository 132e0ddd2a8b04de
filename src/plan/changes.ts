import type { JsonDocument } from '../jsonc/parse/document';
import { badInput } from '../errors/bad-input';
import { numberSpeller } from '../jsonc/edit/numbers';
import { rewrite } from '../jsonc/edit/splice';
import { isEmptyObject, type Json, member, sameValue, withValue } from '../jsonc/value';
import { type Folder, leadsUp } from '../files/folder';
import { formatReader } from '../formatting/formatter';
import type { Manifest } from '../workspace/project';
import type { Inputs } from '../inputs/load-inputs';
import type { FileChange } from './plan';
import type { DesiredState } from './desired-state';

/** The new value of each document that has to change, `nx.json` first. */
export function changedValues(
  { workspace, lifecycle }: Inputs,
  desired: DesiredState,
): Map<JsonDocument, Json> {
  const values = new Map<JsonDocument, Json>();
  if (desired.defaults !== workspace.defaults) {
    const { document } = workspace.nxJson;
    const { value } = desired.defaults;
    // Under `extends`, an empty `targetDefaults` still replaces the inherited ones.
    const goes =
      lifecycle.wiring === 'direct' && isEmptyObject(value) && !member(document.value, 'extends');
    values.set(document, withValue(document.value, ['targetDefaults'], goes ? undefined : value));
  }
  for (const [index, { manifests, root }] of desired.projects.entries()) {
    for (const [layer, manifest] of manifests.entries()) {
      if (manifest === workspace.projects[index]?.manifests[layer]) continue;
      values.set(manifest.document, valueOf(manifest, root));
    }
  }
  return values;
}

function valueOf(manifest: Manifest, root: string): Json {
  const { document, at, targets } = manifest;
  if (manifest.kind === 'project.json' || Object.keys(targets).length > 0) {
    return withValue(document.value, at, targets);
  }
  // A package's `nx` goes with its last stub. The root's stays, since it makes the root a project.
  const value = withValue(document.value, at, undefined);
  return root !== '' && isEmptyObject(member(value, 'nx'))
    ? withValue(value, ['nx'], undefined)
    : value;
}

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
