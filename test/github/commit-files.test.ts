import { commitFiles } from '../../src/github/head/commit-files';
import type { TreeEntry } from '../../src/github/head/tree';
import { MAX_FILE_BYTES } from '../../src/files/files';

/** Each blob's id is its content. */
function entry(kind: TreeEntry['kind'], id = '', size = id.length): TreeEntry {
  return { kind, id, size };
}

const tree = new Map(
  Object.entries({
    a: entry('folder'),
    'a/b': entry('folder'),
    'a/b/file': entry('file', 'deep'),
    'a/file': entry('file', 'shallow'),
    huge: entry('file', 'never fetched', MAX_FILE_BYTES * 10),
    module: entry('submodule'),
    down: entry('link', './a/b/'),
    back: entry('link', 'down/../file'),
    dangling: entry('link', 'nowhere'),
    up: entry('link', 'a/../../a'),
    absolute: entry('link', '/a/file'),
    loop: entry('link', 'loop'),
  }),
);
const files = commitFiles(tree, (id) => Buffer.from(id));

test.each([
  ['a/file', 'a/file'],
  ['down/file', 'a/b/file'],
  ['back', 'a/file'],
  ['missing/file', 'missing/file'],
  ['dangling', 'dangling'],
  ['up/file', undefined],
  ['absolute', undefined],
])('the real path of %s is %s', (path, real) => {
  expect(files.realPath(path)).toBe(real);
});

test('a loop of symlinks is an error', () => {
  expect(() => files.realPath('loop')).toThrow('too many symbolic links');
});

test('lists a folder through a symlink, and a submodule as an empty folder', () => {
  expect(files.list('down')).toEqual([{ name: 'file', kind: 'file' }]);
  expect(files.list('')).toContainEqual({ name: 'module', kind: 'folder' });
  expect(files.list('module')).toEqual([]);
});

test('reads files only', () => {
  expect(files.read('a/file')?.toString()).toBe('shallow');
  expect(files.read('dangling')).toBeUndefined();
  expect(() => files.read('a')).toThrow('directory');
});

test('a file over the limit reads as too long, without its content', () => {
  expect(files.read('huge')?.length).toBe(MAX_FILE_BYTES + 1);
});
