import { fitToPatch } from '../../src/github/suggestions/fit';

type Edit = [found: string, text: string];

/** Each edit replaces `found`, or inserts after it where `found` ends with `|`. */
function fit(before: string, patch: string, ...edits: Edit[]) {
  const splices = edits.map(([found, text]) => {
    const inserts = found.endsWith('|');
    const old = found.replace(/\|$/, '');
    const offset = before.indexOf(old) + (inserts ? old.length : 0);
    return { offset, length: inserts ? 0 : old.length, text, path: [] };
  });
  const after = splices.reduceRight(
    (all, { offset, length, text }) => all.slice(0, offset) + text + all.slice(offset + length),
    before,
  );
  const fitted = fitToPatch({ path: 'file', before, after, splices }, patch);
  return fitted?.map(({ start, end, lines }) => `${start + 1}-${end}: ${lines.join(' ')}`);
}

const TEXT = 'a\nb\nc\nd\n';
const WHOLE = '@@ -0,0 +1,4 @@\n+a\n+b\n+c\n+d';

test.each<[string, string, Edit[], string[] | undefined]>([
  ['a changed line stands alone', WHOLE, [['a\nb\nc', 'a\nB\nc']], ['2-2: B']],
  ['a deleted line has no replacement', WHOLE, [['b\n', '']], ['2-2: ']],
  ['an insertion repeats the line above', WHOLE, [['b\n|', 'x\n']], ['2-2: b x']],
  ['or the line below, if only that fits', '@@ -3 +3 @@\n-z\n+c', [['b|', '\nx']], ['3-3: x c']],
  ['a line left blank repeats a neighbour too', WHOLE, [['b', '']], ['1-2: a ']],
  [
    'an insertion keeps clear of the suggestion above',
    WHOLE,
    [
      ['a', 'A'],
      ['\n|', 'x\n'],
    ],
    ['1-1: A', '2-2: x b'],
  ],
  [
    'edits that need one line are one suggestion',
    '@@ -2 +2 @@\n-z\n+b',
    [
      ['a|', '\nx'],
      ['b', 'B'],
    ],
    ['2-2: x B'],
  ],
  [
    'a range over a deleted line is refused',
    '@@ -1,3 +1,2 @@\n a\n-z\n b',
    [['a\nb', 'x']],
    undefined,
  ],
  [
    'a range over two hunks is refused',
    '@@ -1 +1 @@\n+a\n@@ -2 +2 @@\n+b',
    [['a\nb', 'x']],
    undefined,
  ],
  [
    'one edit outside the diff refuses the file',
    '@@ -0,0 +1 @@\n+a',
    [
      ['a', 'A'],
      ['d', 'D'],
    ],
    undefined,
  ],
])('%s', (_, patch, edits, expected) => {
  expect(fit(TEXT, patch, ...edits)).toEqual(expected);
});

test.each([
  ['CRLF', 'a\r\nb\r\nc\r\nd\r\n', 'b'],
  ['a last line with no newline', 'a\nb\nc\nd', 'd'],
  ['a line with a byte-order mark', `\uFEFF${TEXT}`, 'a'],
])('%s is refused', (_, before, found) => {
  expect(fit(before, WHOLE, [found, 'x'])).toBeUndefined();
});

test('the other lines of a file with a byte-order mark and no final newline fit', () => {
  expect(fit('\uFEFFa\nb\nc\nd', WHOLE, ['b', 'x'])).toEqual(['2-2: x']);
});
