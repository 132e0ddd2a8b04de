import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { kindOfMode, type Tree } from '../github/head/tree';

export interface IndexEntry {
  readonly id: string;
  /** Left out of a sparse checkout. */
  readonly skipped: boolean;
}

/** A submodule or a linked work tree, whose `.git` is a file that names its git folder. */
export function isLinked(top: string): boolean {
  return statSync(join(top, '.git'), { throwIfNoEntry: false })?.isFile() ?? false;
}

/** Also true of a checkout that has been sparse before, and now leaves nothing out. */
export function isSparse(top: string): boolean {
  const link = isLinked(top) ? readFileSync(join(top, '.git'), 'utf8') : '';
  const gitFolder = /^gitdir: (.*)/.exec(link)?.[1] ?? '.git';
  return existsSync(resolve(top, gitFolder, 'info/sparse-checkout'));
}

/** Every tracked file by its path, or `undefined` where git can't tell. */
export function readIndex(top: string): Map<string, IndexEntry> | undefined {
  const rows = listWithGit(top, ['ls-files', '-z', '-t', '--stage']);
  return (
    rows && new Map(rows.map(([[tag, , id = ''], path]) => [path, { id, skipped: tag === 'S' }]))
  );
}

/** The tree of the commit that is checked out, without sizes. It is empty where git can't tell. */
export function readCheckedOutTree(top: string): Tree {
  const rows = listWithGit(top, ['ls-tree', '-z', '-r', '-t', 'HEAD']) ?? [];
  return new Map(
    rows.map(([[mode = '', , id = ''], path]) => [
      path,
      { kind: kindOfMode(parseInt(mode, 8)), id, size: 0 },
    ]),
  );
}

/** Each row of a listing, as its fields and its path. */
function listWithGit(top: string, args: readonly string[]): [string[], string][] | undefined {
  // Git would look for a repository in the folders above.
  if (!existsSync(join(top, '.git'))) return undefined;
  // In a container job the checkout belongs to another user. The monitor is a hook, and none may run.
  const safe = `safe.directory=${top.replaceAll(sep, '/')}`;
  const settings = ['-c', safe, '-c', 'core.fsmonitor=false'];
  // Windows looks for a program in the current folder first, and a pull request could add a git.exe.
  const cwd = __dirname;
  try {
    const options = { cwd, encoding: 'utf8', stdio: 'pipe', maxBuffer: Infinity } as const;
    const rows = execFileSync('git', ['-C', top, ...settings, ...args], options)
      .split('\0')
      .slice(0, -1);
    return rows.map((row) => {
      const tab = row.indexOf('\t');
      return [row.slice(0, tab).split(' '), row.slice(tab + 1)];
    });
  } catch {
    return undefined;
  }
}
