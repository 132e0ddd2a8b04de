import { lstatSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from './scratch';

export const IS_WINDOWS = process.platform === 'win32';

/** For what needs `sh`, file modes, or a file name that Windows refuses. */
export const testOnPosix = IS_WINDOWS ? test.skip : test;

/** For what needs a drive letter. */
export const testOnWindows = IS_WINDOWS ? test : test.skip;

/** Windows allows them only to an administrator or in developer mode, and Wine makes none. */
function canMakeSymlinks() {
  const link = join(scratch({ file: '' }), 'link');
  try {
    symlinkSync('file', link);
    return lstatSync(link).isSymbolicLink();
  } catch {
    return false;
  }
}

export const testWithSymlinks = !IS_WINDOWS || canMakeSymlinks() ? test : test.skip;

/** Windows refuses some characters in a name, and a space or a dot at its end. */
export function isValidPath(path: string) {
  return !IS_WINDOWS || !/[<>:"\\|?*\p{Cc}]|[ .](\/|$)/u.test(path);
}
