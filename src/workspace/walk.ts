import type { Entry } from '../files/files';
import { childPath, type Folder, joinPath } from '../files/folder';
import { type IgnoreFile, ignoreParser, ignores } from '../files/ignore';
import { mayHave, type NxVersion, SINCE, surelyHas } from './nx-version';

/** By precedence: a match in an earlier kind of file wins, even over a nearer file of a later kind. */
const IGNORE_FILES = ['.nxignore', '.ignore', '.gitignore'];
const HIDDEN_NAMES = ['node_modules', '.git'];
const CACHE_NAMES = ['cache', 'workspace-data'];
const HIDDEN_CACHE = /(^|\/)(\.nx\/cache|\.nx\/workspace-data|\.yarn\/cache)$/;

/** A folder with a manifest that Nx can see. */
export interface ManifestFolder {
  readonly root: string;
  readonly projectJson?: Entry;
  readonly packageJson?: Entry;
}

type Ignores = readonly (IgnoreFile | undefined)[];

/** Walks the workspace as Nx does: not into hidden, ignored or symlinked folders. */
export function findManifests(workspace: Folder, nx: NxVersion): ManifestFolder[] {
  const ancestors = workspace.pathFromRepository();
  const found: ManifestFolder[] = [];
  const parseRules = ignoreParser();

  function enter(
    folder: string,
    fromTop: string,
    entries: readonly Entry[],
    outer: Ignores,
  ): Ignores {
    let inner = outer;
    for (const { name, kind } of entries) {
      const rank = name.startsWith('.') ? IGNORE_FILES.indexOf(name) : -1;
      if (rank < 0 || kind === 'folder') continue;
      if (name === '.ignore' && mayHave(nx, SINCE.noDotIgnore)) continue;
      const file = childPath(folder, name);
      const rules = parseRules(workspace.text(file, kind) ?? '', workspace.budget.meterFor(file));
      const prefixLength = fromTop === '' ? 0 : fromTop.length + 1;
      inner = inner.with(rank, { rules, prefixLength, outer: outer[rank] });
    }
    return inner;
  }

  function visit(folder: string, fromTop: string, outer: Ignores): void {
    const entries = workspace.list(folder);
    const files = enter(folder, fromTop, entries, outer);
    let projectJson: Entry | undefined;
    let packageJson: Entry | undefined;
    for (const entry of entries) {
      const { name, kind } = entry;
      if (kind !== 'folder' && name !== 'project.json' && name !== 'package.json') continue;
      const path = childPath(fromTop, name);
      if (isIgnored(files, path, entry)) continue;
      if (kind === 'folder') visit(childPath(folder, name), path, files);
      else if (name === 'project.json') projectJson = entry;
      else packageJson = entry;
    }
    if (!projectJson && !packageJson) return;
    found.push({ root: folder, projectJson, packageJson });
    // An edit lists this folder again, for symlinks and the formatter's settings.
    workspace.keepListing(folder, entries);
  }

  let above: Ignores = IGNORE_FILES.map(() => undefined);
  for (let depth = 0; depth < ancestors.length; depth++) {
    const folder = joinPath('../'.repeat(ancestors.length - depth));
    const entries = workspace.listIfAllowed(folder);
    above = enter(folder, ancestors.slice(0, depth).join('/'), entries, above);
  }
  const root = ancestors.join('/');
  if (surelyHas(nx, SINCE.ownIgnoreWalk)) {
    above = [undefined, undefined, asSeenFromWorkspace(above.at(-1), root, nx)];
  }
  visit('', root, above);
  // Listings come in any order, and the plan must not depend on it.
  return found.sort((a, b) => (a.root < b.root ? -1 : 1));
}

/** From Nx 21, the ignore files above the workspace apply as if they were in its root, unlike in git. */
function asSeenFromWorkspace(
  file: IgnoreFile | undefined,
  root: string,
  nx: NxVersion,
): IgnoreFile | undefined {
  if (file === undefined) return undefined;
  const keepsPaths = surelyHas(nx, SINCE.rebasedIgnorePaths);
  return {
    rules: file.rules.filter(({ anchored }) => keepsPaths || !anchored),
    prefixLength: root.length + 1,
    outer: asSeenFromWorkspace(file.outer, root, nx),
  };
}

/** The name comes first, since a search of every folder's path adds up. */
function isAlwaysHidden(path: string, name: string): boolean {
  return HIDDEN_NAMES.includes(name) || (CACHE_NAMES.includes(name) && HIDDEN_CACHE.test(path));
}

function isIgnored(files: Ignores, path: string, { name, kind }: Entry): boolean {
  if (kind === 'folder' && isAlwaysHidden(path, name)) return true;
  for (const file of files) {
    const ignored = ignores(file, path, name, kind === 'folder');
    if (ignored !== undefined) return ignored;
  }
  return false;
}
