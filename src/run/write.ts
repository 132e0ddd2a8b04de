import {
  closeSync,
  constants,
  ftruncateSync,
  lstatSync,
  openSync,
  readFileSync,
  writeSync,
} from 'node:fs';
import { join } from 'node:path';
import { badInput } from '../errors/bad-input';
import type { FileChange } from '../plan/plan';
import { reasonOf } from '../files/disk';

type TextChange = Pick<FileChange, 'path' | 'before' | 'after'>;

/**
 * Writes every change or none. Files are overwritten in place, which keeps their modes and owners,
 * and means that putting one back needs no free space.
 */
export function writeChanges(root: string, changes: readonly TextChange[]): void {
  const shrinks = ({ before, after }: TextChange): number => Number(after.length < before.length);
  const touched: TextChange[] = [];
  // Growing is what fails on a full disk, so it comes before anything is cut short.
  for (const change of changes.toSorted((a, b) => shrinks(a) - shrinks(b))) {
    try {
      withFile(join(root, change.path), (file) => {
        if (readFileSync(file, 'utf8') !== change.before) throw new Error('it has just changed');
        touched.push(change);
        overwrite(file, change.after);
        const size = Buffer.byteLength(change.after);
        if (size < Buffer.byteLength(change.before)) ftruncateSync(file, size);
      });
    } catch (error) {
      const damaged = touched.filter((earlier) => !restore(root, earlier)).map(({ path }) => path);
      const state =
        damaged.length === 0
          ? 'Every file is as it was.'
          : `These could not be put back either: ${damaged.join(', ')}.`;
      const message = `It can't be written: ${reasonOf(error)}. ${state}`;
      throw badInput('unwritable-file', change.path, 1, message);
    }
  }
}

function withFile(path: string, use: (file: number) => void): void {
  // Windows has no O_NOFOLLOW.
  if (lstatSync(path).isSymbolicLink()) throw new Error('it has just become a symlink');
  const file = openSync(path, constants.O_RDWR | constants.O_NOFOLLOW);
  try {
    use(file);
  } finally {
    closeSync(file);
  }
}

function overwrite(file: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    done += writeSync(file, bytes, done, bytes.length - done, done);
  }
}

/** Tells whether the file has its old text again, which it can even if this write fails too. */
function restore(root: string, { path, before }: TextChange): boolean {
  try {
    withFile(join(root, path), (file) => {
      ftruncateSync(file, Buffer.byteLength(before));
      overwrite(file, before);
    });
    return true;
  } catch {
    return hasText(join(root, path), before);
  }
}

function hasText(path: string, text: string): boolean {
  try {
    return readFileSync(path, 'utf8') === text;
  } catch {
    return false;
  }
}
