import { childPath, parentOf } from '../../files/folder';
import type { LockReader } from './search';

/** Version 2 and later list each package by its path. Version 1 nests them. */
export const readNpmLock: LockReader = (bytes, { path }) => {
  // As Node resolves it: the package's own copy, or else the nearest above it.
  for (let folder = path; ; folder = parentOf(folder)) {
    const key = JSON.stringify(childPath(folder, 'node_modules/nx'));
    const at = bytes.indexOf(`${key}:`);
    if (at >= 0) return stringAt(bytes, at + Buffer.byteLength(key), ['version']);
    if (folder === '') return stringAt(bytes, 0, ['dependencies', 'nx', 'version']);
  }
};

const [QUOTE, BACKSLASH, OPEN, CLOSE] = Buffer.from('"\\{}');

/** The string that `keys` lead to, in the first object from `start` on. */
function stringAt(bytes: Buffer, start: number, keys: readonly string[]): string | undefined {
  let at: number | undefined = start;
  for (const key of keys) {
    at = afterKey(bytes, at, key);
    if (at === undefined) return undefined;
  }
  return /^\s*"([^"]*)"/.exec(bytes.toString('utf8', at, at + 256))?.[1];
}

/** Where the value of an object's own `key` starts. Nested objects are skipped. */
function afterKey(bytes: Buffer, start: number, key: string): number | undefined {
  const label = `"${key}":`;
  let depth = 0;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === OPEN) depth++;
    else if (byte === CLOSE && --depth <= 0) break;
    else if (byte === QUOTE) {
      const open = at++;
      while (at < bytes.length && bytes[at] !== QUOTE) at += bytes[at] === BACKSLASH ? 2 : 1;
      const mayBeKey = depth === 1 && at + 2 - open === label.length;
      if (mayBeKey && bytes.toString('latin1', open, at + 2) === label) return at + 2;
    }
  }
  return undefined;
}
