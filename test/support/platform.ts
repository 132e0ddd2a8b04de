export const IS_WINDOWS = process.platform === 'win32';

/** For what needs `sh`, file modes, or a file name that Windows refuses. */
export const testOnPosix = IS_WINDOWS ? test.skip : test;

/** Windows refuses some characters in a name, and a space or a dot at its end. */
export function isValidPath(path: string) {
  return !IS_WINDOWS || !/[<>:"\\|?*\p{Cc}]|[ .](\/|$)/u.test(path);
}
