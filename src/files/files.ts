export const MAX_FILE_BYTES = 8 * 1024 * 1024;

export interface Entry {
  readonly name: string;
  readonly kind: 'file' | 'folder' | 'link';
}

/**
 * A read-only tree of files: the disk, an Nx `Tree` or a commit. Paths start at the tree's top,
 * which is `''`, and use forward slashes. A method that fails throws an `Error` that says why.
 */
export interface Files {
  /** Empty where the folder does not exist. */
  list(folder: string): readonly Entry[];
  /** Where the symlinks in `path` lead; `undefined` if out of the tree. A missing path is itself. */
  realPath(path: string): string | undefined;
  /**
   * Takes a path that has no symlinks, and gives `undefined` where there is no such file. A source
   * may stop reading once it is past `limit`, which is `MAX_FILE_BYTES` unless given.
   */
  read(path: string, limit?: number): Buffer | undefined;
}
