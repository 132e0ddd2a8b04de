import {
  closeSync,
  constants,
  fchmodSync,
  fchownSync,
  fstatSync,
  ftruncateSync,
  lstatSync,
  mkdtempSync,
  openSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  type Stats,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { badInput } from '../errors/bad-input';
import type { FileChange } from '../plan/plan';
import { reasonOf } from '../files/disk';
import { deferSignals } from './signals';

type TextChange = Pick<FileChange, 'path' | 'before' | 'after'>;

/** The new texts wait in a folder of this name, with six random characters added. */
const STAGING = '.nx-lifecycle-write-';

/** A file can be writable where a rename is refused: in a read-only folder, or on another mount. */
const NOT_PERMITTED = ['EACCES', 'EPERM', 'EROFS', 'EXDEV', 'EBUSY'];

/**
 * Writes every change of a plan, or none.
 *
 * A plan lists nx.json first, and it is written last: its markers tell which stubs are ours, so the
 * run after a killed one needs them until every project is done.
 */
export function writeChanges(root: string, changes: readonly TextChange[]): void {
  writeInOrder(root, changes.toReversed());
}

/** Puts back what `writeChanges` wrote, nx.json first. */
export function revertChanges(root: string, changes: readonly TextChange[]): void {
  writeInOrder(root, changes.map(inverse));
}

function inverse({ path, before, after }: TextChange): TextChange {
  return { path, before: after, after: before };
}

function writeInOrder(root: string, changes: readonly TextChange[]): void {
  if (changes.length > 0) deferSignals();
  const touched: TextChange[] = [];
  try {
    const failure = replaceAll(root, changes, touched);
    if (failure === undefined) return;
    const damaged = touched.toReversed().filter((change) => !putBack(root, change));
    const state =
      damaged.length === 0
        ? 'Every file is as it was.'
        : `These could not be put back either: ${damaged.map(({ path }) => path).join(', ')}.`;
    const message = `It can't be written: ${failure.reason}. ${state}`;
    throw badInput('unwritable-file', failure.path, 1, message);
  } finally {
    removeStaging(root);
  }
}

/**
 * Stages all new texts, which is what fails on a full disk, and only then renames each over its
 * file. A rename is atomic, so a killed run leaves each file old or new. Adds to `touched` as it goes.
 */
function replaceAll(
  root: string,
  changes: readonly TextChange[],
  touched: TextChange[],
): { path: string; reason: string } | undefined {
  let path = changes[0]?.path;
  if (path === undefined) return undefined;
  try {
    const staging = ifPermitted(() => mkdtempSync(join(root, STAGING)));
    const stagedAt = (index: number): string | undefined => staging && join(staging, String(index));
    for (const [index, change] of changes.entries()) {
      path = change.path;
      const stats = withUnchangedFile(root, change, (file) => fstatSync(file));
      const staged = stagedAt(index);
      if (staged !== undefined) stage(staged, change.after, stats);
    }
    for (const [index, change] of changes.entries()) {
      path = change.path;
      // Staging thousands of files takes long enough for someone to save one.
      withUnchangedFile(root, change, () => touched.push(change));
      const staged = stagedAt(index);
      if (staged === undefined || !tryRename(staged, join(root, path))) {
        overwrite(join(root, path), change.after);
      }
    }
    return undefined;
  } catch (error) {
    return { path, reason: reasonOf(error) };
  }
}

function ifPermitted<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (NOT_PERMITTED.includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

function tryRename(from: string, to: string): boolean {
  const renamed = ifPermitted(() => {
    renameSync(from, to);
    return true;
  });
  return renamed ?? false;
}

function stage(path: string, text: string, { mode, uid, gid }: Stats): void {
  const file = openSync(path, 'wx', mode);
  try {
    writeFileSync(file, text);
    // Only root may give a file away, but any member of its group may keep the group.
    attempt(fchownSync, file, -1, gid);
    attempt(fchownSync, file, uid, -1);
    attempt(fchmodSync, file, mode);
  } finally {
    closeSync(file);
  }
}

function withUnchangedFile<T>(root: string, change: TextChange, use: (file: number) => T): T {
  return withFile(join(root, change.path), (file) => {
    if (readFileSync(file, 'utf8') !== change.before) throw new Error('it has just changed');
    return use(file);
  });
}

/** Opens the file for writing, so that a read-only one is refused though a rename would pass. */
function withFile<T>(path: string, use: (file: number) => T): T {
  // Windows has no O_NOFOLLOW.
  if (lstatSync(path).isSymbolicLink()) throw new Error('it has just become a symlink');
  const file = openSync(path, constants.O_RDWR | constants.O_NOFOLLOW);
  try {
    return use(file);
  } finally {
    closeSync(file);
  }
}

/** Spaces cover the rest of a longer old text, so the file is valid JSON before it is cut short. */
function overwrite(path: string, text: string): void {
  withFile(path, (file) => {
    const size = Buffer.byteLength(text);
    const bytes = Buffer.alloc(Math.max(size, fstatSync(file).size), ' ');
    bytes.write(text);
    for (let done = 0; done < bytes.length;) {
      done += writeSync(file, bytes, done, bytes.length - done, done);
    }
    ftruncateSync(file, size);
  });
}

/** Tells whether the file has its old text again. */
function putBack(root: string, change: TextChange): boolean {
  const path = join(root, change.path);
  const isOld = (): boolean => attempt(() => readFileSync(path, 'utf8')) === change.before;
  if (isOld() || replaceAll(root, [inverse(change)], []) === undefined) return true;
  // This needs no free space, and also repairs a file that was overwritten in part.
  attempt(overwrite, path, change.before);
  return isOld();
}

/** Also removes the folders that killed runs have left. */
function removeStaging(root: string): void {
  for (const name of attempt(() => readdirSync(root)) ?? []) {
    if (name.slice(0, -6) !== STAGING) continue;
    attempt(rmSync, join(root, name), { recursive: true, force: true });
  }
}

/** For a step whose failure should not stop the write. */
function attempt<A extends unknown[], T>(action: (...args: A) => T, ...args: A): T | undefined {
  try {
    return action(...args);
  } catch {
    return undefined;
  }
}
