import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { badInput } from '../errors/bad-input';
import { reasonOf } from '../files/disk';
import { type Folder, joinPath, leadsUp } from '../files/folder';

export interface NewFile {
  /** From the workspace root. */
  readonly path: string;
  readonly text: string;
}

/** The part of a new file's path that is there already, and so could be a symlink. */
function nearestExisting(root: string, path: string): string {
  return existsSync(join(root, path)) ? path : nearestExisting(root, joinPath(path, '..'));
}

export function refuseLinkOut(folder: Folder, root: string, file: string): void {
  const path = nearestExisting(root, file);
  if (leadsUp(folder.realPath(path)) && !leadsUp(path)) {
    throw badInput('unsafe-path', path, 1, 'It is a symlink that leads out of the workspace.');
  }
}

/** Writes every file or none. */
export function createAll(root: string, files: readonly NewFile[]): void {
  const made: string[] = [];
  for (const { path, text } of files) {
    const file = join(root, path);
    try {
      const firstNewFolder = mkdirSync(dirname(file), { recursive: true });
      if (firstNewFolder !== undefined) made.push(firstNewFolder);
      // Empty at first, so that a file is known to be ours even if its text does not fit.
      writeFileSync(file, '', { flag: 'wx' });
      made.push(file);
      writeFileSync(file, text);
    } catch (error) {
      for (const ours of made) rmSync(ours, { recursive: true, force: true });
      throw badInput('unwritable-file', path, 1, `It can't be written: ${reasonOf(error)}.`);
    }
  }
}
