import { type LockReader, textsAfter } from './search';

/** The hoisted copy has the key `nx`, and a package's own copy has `<its name>/nx`. */
export const readBunLock: LockReader = (bytes, { path, name }) => {
  for (const key of path === '' || name === undefined ? ['nx'] : [`${name}/nx`, 'nx']) {
    for (const text of textsAfter(bytes, `${JSON.stringify(key)}:`)) {
      const version = /^\s*\[\s*"nx@([^"]+)"/.exec(text)?.[1];
      if (version !== undefined) return version;
    }
  }
  return undefined;
};
