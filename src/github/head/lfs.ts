import type { Files } from '../../files/files';
import { joinPath } from '../../files/folder';
import type { Finding } from '../../plan/finding';
import type { Plan } from '../../plan/plan';

const POINTER_START = 'version https://git-lfs.github.com/spec/';

/** The findings about a file that did not parse because `files` has only its Git LFS pointer. */
export function findingsOnLfsPointers({ root, findings }: Plan, files: Files): Finding[] {
  return findings.filter(({ id, file }) => {
    const path = id === 'invalid-json' ? files.realPath(joinPath(root, file)) : undefined;
    return path !== undefined && files.read(path)?.indexOf(POINTER_START) === 0;
  });
}
