import { chmodSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { writeChanges } from '../../src/run/write';
import { testWithSymlinks } from '../support/platform';
import { readText, scratch, snapshot, writeTree } from '../support/scratch';

const FILES = { grows: 'é', shrinks: '\uFEFFa long text', last: 'a long text' };
const AFTER = { grows: 'a longer text', shrinks: 'é', last: '' };
const CHANGES = Object.entries(FILES).map(([path, before]) => ({
  path,
  before,
  after: AFTER[path],
  splices: [],
}));

test('files that grow or shrink get exactly their new text, and keep their mode', () => {
  const folder = scratch(FILES);
  chmodSync(join(folder, 'grows'), 0o640);
  const { mode } = statSync(join(folder, 'grows'));
  writeChanges(folder, CHANGES);
  for (const { path, after } of CHANGES) expect(readText(folder, path)).toBe(after);
  expect(statSync(join(folder, 'grows')).mode).toBe(mode);
});

function expectPutBack(folder: string) {
  const before = snapshot(folder);
  expect(() => writeChanges(folder, CHANGES)).toThrow(/^last:1: .* Every file is as it was\.$/);
  expect(snapshot(folder)).toEqual(before);
}

test.each<[string, (folder: string) => void]>([
  ['was edited', (folder) => writeTree(folder, { last: 'newer' })],
  ['was removed', (folder) => rmSync(join(folder, 'last'))],
])('where a file %s since it was read, the others are put back', (_, meddle) => {
  const folder = scratch(FILES);
  meddle(folder);
  expectPutBack(folder);
});

testWithSymlinks('where a file became a symlink since it was read, the others are put back', () => {
  const folder = scratch({ ...FILES, other: FILES.last });
  rmSync(join(folder, 'last'));
  symlinkSync('other', join(folder, 'last'));
  expectPutBack(folder);
});
