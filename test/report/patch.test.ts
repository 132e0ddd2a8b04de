import { join } from 'node:path';
import { formatPatch } from '../../src/report/patch';
import { isValidPath } from '../support/platform';
import { git, readText, scratch } from '../support/scratch';

function applied(path: string, before: string, after: string, prefix = '') {
  const repository = scratch({ [join(prefix, path)]: before });
  git(repository, 'init');
  const patch = formatPatch([{ path, before, after, splices: [] }], prefix);
  git(repository, 'apply', join(scratch({ 'fix.patch': patch }), 'fix.patch'));
  return readText(repository, join(prefix, path));
}

function numbered(word: string) {
  return Array.from({ length: 2500 }, (_, i) => `${word} ${i}`).join('\n');
}

test('shows a change with three lines of context, under the prefix', () => {
  const change = { path: 'nx.json', before: 'a\nb\nc\nd\ne\n', after: 'a\nb\nc\nd\nE\n' };
  expect(formatPatch([{ ...change, splices: [] }], 'web').split('\n')).toEqual([
    'diff --git a/web/nx.json b/web/nx.json',
    '--- a/web/nx.json',
    '+++ b/web/nx.json',
    '@@ -2,4 +2,4 @@',
    ...[' b', ' c', ' d', '-e', '+E', ''],
  ]);
});

test('is empty without changes', () => {
  expect(formatPatch([], '')).toBe('');
});

test.each([
  ['CRLF', '{\r\n  "a": 1\r\n}\r\n', '{\r\n  "a": 1,\r\n  "b": 2\r\n}\r\n'],
  ['a byte-order mark', '\uFEFF{}\n', '\uFEFF{ "a": 1 }\n'],
  ['no final newline', '{\n  "a": 1\n}', '{\n  "a": 2\n}'],
  ['one line', '{}', '{"a":1}'],
  ['lone carriage returns', '{\r"a": 1\r}', '{\r"a": 2\r}'],
  ['thousands of changed lines', numbered('old'), `${numbered('new')}\n`],
])('git applies it to a file with %s', (_, before, after) => {
  expect(applied('project.json', before, after)).toBe(after);
});

test.each(
  ['my app', 'café/店', 'a"b\\c', 'tab\there', 'line\nbreak', 'a b/c ', '-x'].filter(isValidPath),
)('git applies it in the folder %j', (folder) => {
  expect(applied(`${folder}/project.json`, '{}\n', '[]\n', 'my web')).toBe('[]\n');
});
