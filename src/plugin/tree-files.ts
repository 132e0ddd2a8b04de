import { posix } from 'node:path';
import type { Tree } from '@nx/devkit';
import type { Entry, Files } from '../files/files';
import { childPath, parentOf } from '../files/folder';

/**
 * An Nx `Tree` as `Files`: the disk under the changes that earlier generators have made. The `Tree`
 * alone shows neither symlinks nor the ignore files above the workspace, so its verdict could
 * differ from the action's. `root` is the `Tree`'s place within `disk`.
 */
export function treeFiles(tree: Tree, disk: Files, root: string): Files {
  const contents = new Map<string, Buffer | undefined>();
  const added = new Map<string, Map<string, Entry>>();
  for (const change of tree.listChanges()) {
    const path = childPath(root, change.path);
    contents.set(path, change.content ?? undefined);
    if (change.type !== 'CREATE') continue;
    for (let at = path; at !== root && at !== ''; at = parentOf(at)) {
      const name = posix.basename(at);
      const entries = added.get(parentOf(at)) ?? new Map<string, Entry>();
      added.set(parentOf(at), entries.set(name, { name, kind: at === path ? 'file' : 'folder' }));
    }
  }
  const isDeleted = (path: string): boolean => contents.has(path) && !contents.get(path);

  return {
    list(folder) {
      const fresh = added.get(folder);
      const kept = disk
        .list(folder)
        .filter(({ name }) => !fresh?.has(name) && !isDeleted(childPath(folder, name)));
      return [...kept, ...(fresh?.values() ?? [])];
    },
    realPath: (path) => disk.realPath(path),
    read: (path, limit) => (contents.has(path) ? contents.get(path) : disk.read(path, limit)),
  };
}
