import { type LockReader, textsAfter } from './search';

/** An entry starts with all the ranges that it serves. Berry writes `npm:` before each. */
export const readYarnLock: LockReader = (bytes, { ranges }) => {
  const wanted = ranges.flatMap((range) => [`nx@${range}`, `nx@npm:${range}`]);
  for (const start of ['\n"nx@', '\nnx@']) {
    for (const text of textsAfter(bytes, start)) {
      const [header = '', next = ''] = `nx@${text}`.split(/:?\r?\n/, 2);
      const served = header.replaceAll('"', '').split(', ');
      if (served.some((range) => wanted.includes(range))) {
        return /^ +version:? "?([^"\s]+)/.exec(next)?.[1];
      }
    }
  }
  return undefined;
};
