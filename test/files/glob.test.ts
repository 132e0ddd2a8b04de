import fc from 'fast-check';
import picomatch from 'picomatch';
import { compileGlob, compileGlobs } from '../../src/files/glob';
import { runs } from '../support/runs';

const joined = (part: fc.Arbitrary<string>, separator: string) =>
  fc.array(part, { minLength: 1, maxLength: 3 }).map((parts) => parts.join(separator));

const paths = joined(
  fc.constantFrom('a', 'b', 'ab', 'ba', 'aab', 'c', 'a.b', '.a', '2', 'a-b'),
  '/',
);

const WILDCARDS = ['*', '*', '?', '[ab]', 'a[^a]', '[a-c]'];
const GROUPS = ['{a,b}', '{ab,a{a,b}b}', '@(a|ba)', '+(a|b)', 'a?(b)', 'a*(a|b)'];

const segments = joined(fc.constantFrom('a', 'b', 'a.', '.a', '-', ...WILDCARDS, ...GROUPS), '')
  // picomatch has readings of its own for a `**` or a `?` that touches other syntax.
  .filter((segment) => !/\*\*|\)[?*]/.test(segment));

const globs = joined(fc.oneof({ weight: 4, arbitrary: segments }, fc.constant('**')), '/');

test('a glob matches the files that picomatch says it does', () => {
  fc.assert(
    fc.property(globs, fc.array(paths, { minLength: 30 }), fc.boolean(), (glob, all, dot) => {
      const [pattern, files] = [`${glob}/package.json`, all.map((path) => `${path}/package.json`)];
      const theirs = picomatch(pattern, { dot });
      expect(files.filter(compileGlob(pattern, { dot }))).toEqual(files.filter((f) => theirs(f)));
    }),
    runs(1000),
  );
});

test.each([
  ['libs/**', ['libs/a', 'libs/a/b'], ['libs2/a', 'libs/.a', 'libs/a/.b']],
  ['libs/!(old|tmp)', ['libs/new', 'libs/older'], ['libs/old', 'libs/a/b']],
  ['{apps/*,libs/**}', ['apps/a', 'libs/a/b'], ['apps/a/b']],
  ['{apps,libs}/**/ui', ['apps/ui', 'libs/a/b/ui'], ['apps/aui']],
  ['e2e-ci--**/**', ['e2e-ci--src/a.ts', 'e2e-ci--src/b/a.ts'], ['e2e-ci']],
  ['[!a]', ['b'], ['a', '.']],
  ['a.[[:digit:]]', ['a.1'], ['ab1', 'a.b']],
  ['p{10..2}0', ['p20', 'p100'], ['p10', 'p020', 'p110', 'p-20']],
  ['{a..c}', ['b'], ['d']],
  ['p{08..10}', ['p08', 'p10'], ['p8', 'p11']],
  ['a\\*', ['a*'], ['ab']],
  ['{a}', ['{a}'], ['a']],
  ['a[', ['a['], ['a']],
])('%s matches %j, and not %j', (glob, matched, others) => {
  expect([...matched, ...others].filter(compileGlob(glob))).toEqual(matched);
});

test('a pattern with more groups than anyone writes is plain text', () => {
  const matches = (count: number) => compileGlob('{a,b}'.repeat(count))('a'.repeat(count));
  expect([32, 33].map(matches)).toEqual([true, false]);
});

test('a list matches what any of its globs or plain paths does', () => {
  expect(['a', 'b', 'c/d', 'c'].filter(compileGlobs(['a', 'c/*']))).toEqual(['a', 'c/d']);
});
