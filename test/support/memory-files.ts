import type { Entry, Files } from '../../src/files/files';

/** Path → text as `Files`, for tests that plan thousands of times. */
export function memoryFiles(texts: Record<string, string>): Files {
  return {
    list(folder) {
      const prefix = folder === '' ? '' : `${folder}/`;
      const entries = Object.keys(texts)
        .filter((path) => path.startsWith(prefix))
        .map((path): [string, Entry] => {
          const [name, more] = path.slice(prefix.length).split('/');
          return [name, { name, kind: more === undefined ? 'file' : 'folder' }];
        });
      return [...new Map(entries).values()];
    },
    realPath: (path) => path,
    read: (path) => (Object.hasOwn(texts, path) ? Buffer.from(texts[path]) : undefined),
  };
}
