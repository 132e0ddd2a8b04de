import { posix } from 'node:path';
import { type JsonDocument, parseDocument } from '../jsonc/parse/document';
import { decodeText } from '../jsonc/parse/encoding';
import { TreeCache } from '../jsonc/parse/tree-cache';
import { badInput } from '../errors/bad-input';
import { MatchBudget } from './budget';
import { type Entry, type Files, MAX_FILE_BYTES } from './files';

/** YAML and ignore patterns cost far more per byte than JSON, and real files of them are small. */
const MAX_TEXT_BYTES = 512 * 1024;

/** Joins and normalises, with `''` for "here". */
export function joinPath(...parts: readonly string[]): string {
  const path = posix.join(...parts).replace(/\/$/, '');
  return path === '.' ? '' : path;
}

/** A cheap `joinPath` for a name that a listing gave. */
export function childPath(folder: string, name: string): string {
  return folder === '' || name === '' ? folder + name : `${folder}/${name}`;
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf('/')));
}

export function leadsUp(path: string): boolean {
  return path === '..' || path.startsWith('../');
}

/** By the rules of any system, so that every system gives the same verdict. */
export function isAbsoluteAnywhere(path: string): boolean {
  return /^([/\\]|[a-z]:)/i.test(path);
}

/** The files as seen from one folder. Every failure becomes a `BadInput` that names the file. */
export class Folder {
  private readonly files: Files;
  /** This folder's path within the files. */
  readonly root: string;
  /** For all the patterns of the run that reads this folder. */
  readonly budget: MatchBudget;
  private readonly trees = new TreeCache();
  private readonly listings = new Map<string, readonly Entry[]>();

  constructor(files: Files, root: string, budget = new MatchBudget()) {
    this.budget = budget;
    this.files = files;
    this.root = root;
  }

  /** The same files, as seen from `path`. */
  at(path: string): Folder {
    return new Folder(this.files, joinPath(this.root, path), this.budget);
  }

  /** The names of the folders from the repository's top down to this one. */
  pathFromRepository(): string[] {
    const names = this.root === '' ? [] : this.root.split('/');
    for (let depth = names.length; depth > 0; depth--) {
      const up = '../'.repeat(names.length - depth);
      if (this.listIfAllowed(joinPath(up)).some(({ name }) => name === '.git')) {
        return names.slice(depth);
      }
    }
    return names;
  }

  list(folder: string): readonly Entry[] {
    return (
      this.listings.get(folder) ??
      this.orUnreadable(folder, () => this.files.list(this.locate(folder)))
    );
  }

  /** Saves listing a folder again. There must be no symlink on the way to it. */
  keepListing(folder: string, entries: readonly Entry[]): void {
    this.listings.set(folder, entries);
  }

  /** For folders above the workspace, which need not be readable. */
  listIfAllowed(folder: string): readonly Entry[] {
    try {
      return this.list(folder);
    } catch {
      return [];
    }
  }

  /** Where `path` really is, from this folder, once symlinks are followed. */
  realPath(path: string): string {
    const base = posix.basename(path);
    const siblings = this.listings.get(parentOf(path));
    if (siblings?.some(({ name, kind }) => name === base && kind === 'file')) return path;
    const located = this.locate(path);
    const real = leadsUp(located)
      ? undefined
      : this.orUnreadable(path, () => this.files.realPath(located));
    if (real === undefined) {
      throw badInput('unsafe-path', path, 1, 'This path leads out of the repository.');
    }
    return real === located ? path : posix.relative(`/${this.root}`, `/${real}`);
  }

  /** Give `kind` where a listing has told it, which saves the search for symlinks. */
  bytes(path: string, kind?: Entry['kind'], limit = MAX_FILE_BYTES): Buffer | undefined {
    const real = kind === 'file' ? path : this.realPath(path);
    const bytes = this.orUnreadable(path, () => this.files.read(this.locate(real), limit));
    if (bytes !== undefined && bytes.length > limit) {
      const message = `The file is larger than the limit of ${limit / 2 ** 20} MiB.`;
      throw badInput('over-limit', path, 1, message);
    }
    return bytes;
  }

  text(path: string, kind?: Entry['kind']): string | undefined {
    const bytes = this.bytes(path, kind);
    if (bytes !== undefined && bytes.length > MAX_TEXT_BYTES) {
      throw badInput(
        'over-limit',
        path,
        1,
        'The file is larger than the limit of 512 KiB for its kind.',
      );
    }
    return bytes && decodeText(bytes).text.replace(/^\uFEFF/, '');
  }

  document(path: string, kind?: Entry['kind']): JsonDocument | undefined {
    const bytes = this.bytes(path, kind);
    return bytes && parseDocument(path, bytes, this.trees);
  }

  private locate(path: string): string {
    return leadsUp(path) ? joinPath(this.root, path) : childPath(this.root, path);
  }

  private orUnreadable<T>(path: string, access: () => T): T {
    try {
      return access();
    } catch (error) {
      const reason = error instanceof Error ? error.message : String(error);
      throw badInput('unreadable-file', path || '.', 1, `It can't be read: ${reason}.`);
    }
  }
}
