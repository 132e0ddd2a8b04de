import { chmodSync, chownSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { revertChanges, writeChanges } from '../../src/run/write';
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

test('a write can be reverted', () => {
  const folder = scratch(FILES);
  const before = snapshot(folder);
  writeChanges(folder, CHANGES);
  revertChanges(folder, CHANGES);
  expect(snapshot(folder)).toEqual(before);
});

const isRoot = process.getuid?.() === 0;

(isRoot ? test : test.skip)('a file that root writes keeps its owner and group', () => {
  const folder = scratch(FILES);
  chownSync(join(folder, 'grows'), 1234, 5678);
  writeChanges(folder, CHANGES);
  expect(statSync(join(folder, 'grows'))).toMatchObject({ uid: 1234, gid: 5678 });
});

(isRoot ? test.skip : test)('a read-only file stops the write', () => {
  const folder = scratch(FILES);
  chmodSync(join(folder, 'last'), 0o444);
  expectNoChange(folder);
});

function expectNoChange(folder: string) {
  const before = snapshot(folder);
  expect(() => writeChanges(folder, CHANGES)).toThrow(/^last:1: .* Every file is as it was\.$/);
  expect(snapshot(folder)).toEqual(before);
}

test.each<[string, (folder: string) => void]>([
  ['was edited', (folder) => writeTree(folder, { last: 'newer' })],
  ['was removed', (folder) => rmSync(join(folder, 'last'))],
])('where a file %s since it was read, nothing is written', (_, meddle) => {
  const folder = scratch(FILES);
  meddle(folder);
  expectNoChange(folder);
});

testWithSymlinks('where a file became a symlink since it was read, nothing is written', () => {
  const folder = scratch({ ...FILES, other: FILES.last });
  rmSync(join(folder, 'last'));
  symlinkSync('other', join(folder, 'last'));
  expectNoChange(folder);
});
