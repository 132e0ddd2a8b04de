import type { LockReader } from './search';

/** Room for some thousands of dependencies of one package. */
const MAX_BLOCK_BYTES = 512 * 1024;

const IMPORTERS = '\nimporters:';
const SECTIONS = ['\ndevDependencies:', '\ndependencies:', '\noptionalDependencies:'];

/** pnpm lists each package of the workspace under `importers`, with its resolved versions. */
export const readPnpmLock: LockReader = (bytes, { path }) => {
  const versionIn = (header: string, from: number): string | undefined =>
    nxVersionIn(blockUnder(bytes, header, from));
  const first = bytes.indexOf(IMPORTERS);
  // Before version 9, the lock file of a lone package has its sections at the top.
  if (first < 0) return SECTIONS.map((header) => versionIn(header, 0)).find(Boolean);

  const ofImporter = (from: number): string | undefined =>
    versionIn(`\n  ${path || '.'}:`, from) ?? versionIn(`\n  '${path || '.'}':`, from);
  // Of several documents, the first may be for pnpm's own dependencies.
  return ofImporter(first) ?? ofImporter(bytes.lastIndexOf(IMPORTERS));
};

/** The lines that are indented under a header, trimmed. */
function blockUnder(bytes: Buffer, header: string, from: number): string[] {
  const at = bytes.indexOf(header, from);
  if (at < 0) return [];
  const text = bytes.toString('latin1', at + 1, at + MAX_BLOCK_BYTES);
  const end = text.search(header.startsWith('\n ') ? /\n {0,2}\S/ : /\n\S/);
  return (end < 0 ? text : text.slice(0, end)).split('\n').map((line) => line.trim());
}

function nxVersionIn(lines: readonly string[]): string | undefined {
  // From version 6, `nx:` has a specifier and a version under it.
  const at = lines.indexOf('nx:');
  const line =
    at < 0
      ? lines.findLast((text) => text.startsWith('nx: '))
      : lines.slice(at + 1, at + 3).find((text) => text.startsWith('version: '));
  // An alias stands before the version, and the peers' versions after it.
  return /^\w+: ['"]?(?:\/?nx[@/])?(\d[^(_'"\s]*)/.exec(line ?? '')?.[1];
}
