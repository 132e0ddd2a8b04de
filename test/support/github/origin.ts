import { execFileSync } from 'node:child_process';
import { git, scratch, type Tree } from '../scratch';

/** A tree entry that is not a plain file. */
export class Special {
  constructor(
    readonly mode: '120000' | '160000',
    readonly content: string,
  ) {}
}

export const symlink = (target: string) => new Special('120000', target);
export const submodule = () => new Special('160000', 'c'.repeat(40));

function data(content: unknown) {
  const raw = typeof content === 'string' || content instanceof Uint8Array;
  const bytes = Buffer.from(raw ? content : `${JSON.stringify(content, null, 2)}\n`);
  return Buffer.concat([Buffer.from(`data ${bytes.length}\n`), bytes, Buffer.from('\n')]);
}

function importLines(path: string, content: unknown) {
  const name = JSON.stringify(path);
  if (content === undefined) return [`D ${name}\n`];
  if (!(content instanceof Special)) return [`M 100644 inline ${name}\n`, data(content)];
  if (content.mode === '160000') return [`M 160000 ${content.content} ${name}\n`];
  return [`M 120000 inline ${name}\n`, data(content.content)];
}

export interface CheckoutOptions {
  /** The patterns of `sparse-checkout`. */
  sparse?: string[];
  autocrlf?: boolean;
}

/** The repository as GitHub holds it. The pull request is from `feature` into `main`. */
export class Origin {
  readonly folder = scratch();
  private readonly tips = new Map<string, string>();

  constructor(
    base: Tree,
    private readonly hash: 'sha1' | 'sha256' = 'sha1',
  ) {
    this.git('init', '--bare', '--template=', `--object-format=${hash}`);
    this.push('main', base);
  }

  git(...args: string[]) {
    return git(this.folder, ...args);
  }

  get head() {
    return this.tips.get('feature') ?? this.base;
  }

  get base() {
    return this.tips.get('main')!;
  }

  /** Commits the files to the branch. `undefined` deletes one. */
  push(branch: 'main' | 'feature', files: Tree, message = 'Edit') {
    const parent = branch === 'main' ? this.tips.get('main') : this.head;
    const stream = [
      `commit refs/heads/${branch}\nmark :1\ncommitter T <t@example.invalid> 1700000000 +0000\n`,
      data(message),
      parent ? `from ${parent}\n` : '',
      ...Object.entries(files).flatMap(([path, content]) => importLines(path, content)),
      '\nget-mark :1\n',
    ];
    const input = Buffer.concat(stream.map((part) => Buffer.from(part)));
    const sha = this.raw(['fast-import', '--quiet'], input).toString().trim();
    this.tips.set(branch, sha);
    return sha;
  }

  raw(args: string[], input?: Buffer | string) {
    return execFileSync('git', args, {
      cwd: this.folder,
      input,
      maxBuffer: 1 << 28,
      stdio: 'pipe',
    });
  }

  text(path: string, commit = this.head) {
    return this.raw(['cat-file', 'blob', `${commit}:${path}`]).toString();
  }

  blobs(ids: string[]) {
    const output = this.raw(['cat-file', '--batch'], ids.map((id) => `${id}\n`).join(''));
    let at = 0;
    return ids.map(() => {
      const start = output.indexOf('\n', at) + 1;
      const size = Number(output.toString('latin1', at, start).split(' ')[2]);
      at = start + size + 1;
      return output.subarray(start, start + size);
    });
  }

  /** A tree's entries, as `git ls-tree` gives them with these options. */
  entries(id: string, ...options: string[]) {
    const rows = this.git('ls-tree', '-z', '--long', ...options, id).split('\0');
    return rows.filter(Boolean).map((row) => {
      const [, mode, type, sha, size, path] = /^(\d+) (\w+) (\w+) +(\S+)\t(.*)$/s.exec(row)!;
      return { path, mode: mode!, type, sha, ...(type === 'blob' && { size: Number(size) }) };
    });
  }

  changedPaths(from: string, to = this.head) {
    return this.git('diff', '--name-only', '-z', from, to).split('\0').filter(Boolean);
  }

  /** The pull request's diff: each file's hunks against the merge base, under its new name. */
  patches() {
    const range = [this.git('merge-base', this.base, this.head), this.head] as const;
    const sections = this.raw(['diff', '--find-renames', '--no-ext-diff', '-U3', ...range])
      .toString()
      .split(/^diff --git /m)
      .slice(1);
    const paths = this.git('diff', '--find-renames', '--name-only', '-z', ...range).split('\0');
    return new Map(sections.map((section, i) => [paths[i]!, hunksIn(section)]));
  }

  /** What `actions/checkout` leaves in `folder`: one commit deep, and detached. */
  checkOut(
    what: 'merge' | 'head' | 'base',
    folder: string,
    { sparse, autocrlf = false }: CheckoutOptions = {},
  ) {
    const sha = what === 'merge' ? this.merge() : this[what];
    git(folder, 'init', '--template=', `--object-format=${this.hash}`);
    git(folder, '-c', 'fetch.unpackLimit=1', 'fetch', '--depth=1', this.folder, sha);
    if (sparse) git(folder, 'sparse-checkout', 'set', '--no-cone', ...sparse);
    git(folder, '-c', `core.autocrlf=${autocrlf}`, 'checkout', '--detach', sha);
    return sha;
  }

  private merge() {
    const tree = this.git('merge-tree', '--write-tree', this.base, this.head);
    return this.git('commit-tree', tree, '-p', this.base, '-p', this.head, '-m', 'Merge');
  }
}

/** One file's diff as the API gives it: no header, and no final newline. */
export function hunksIn(diff: string) {
  const start = diff.search(/^@@/m);
  return start < 0 ? '' : diff.slice(start).replace(/\n$/, '');
}
