import { lineOf, parseDocument } from '../../src/jsonc/parse/document';
import type { BadInput } from '../../src/errors/bad-input';

function parse(text: string) {
  return parseDocument('nx.json', Buffer.from(text));
}

function problemOf(text: string) {
  try {
    parse(text);
  } catch (error) {
    return (error as BadInput).problems[0];
  }
}

describe('parsing', () => {
  test('takes comments, trailing commas and a byte-order mark', () => {
    const text = '\uFEFF// top\n{ "a" /* key */ : [1, "//", -2.5e3,], "\\u0062": null, } // end';
    expect(parse(text)).toMatchObject({
      path: 'nx.json',
      text,
      encoding: 'utf-8',
      value: { a: [1, '//', -2500], b: null },
    });
  });

  test('takes UTF-16', () => {
    const bytes = Buffer.from('\uFEFF{ "a": 1 }\r\n', 'utf16le');
    expect(parseDocument('nx.json', bytes).value).toEqual({ a: 1 });
  });

  test.each(['', '// a comment'])('the last duplicate wins, and __proto__ is a key %s', (tail) => {
    const { value } = parse(`{ "a": 1, "__proto__": { "b": 2 }, "a": 3 }${tail}`);
    expect(Object.entries(value)).toEqual([
      ['a', 3],
      ['__proto__', { b: 2 }],
    ]);
  });

  test.each([
    ['', 1, 'The file is empty.'],
    ['\uFEFF \n\n', 1, 'The file is empty.'],
    ['// soon\n', 1, 'The file holds only comments.'],
    [
      '{\n"a": 1\n<<<<<<< HEAD\n=======\n>>>>>>> b\n}',
      3,
      'The file has an unresolved merge conflict.',
    ],
    ['{\r\n"a": 1\r\n=======\r\n}', 3, 'The file has an unresolved merge conflict.'],
    ['{\n"a": 1\n"b": 2\n}', 3, 'Expected `,` or `}`, but found `"`.'],
    ['[\n1\n}', 3, 'Expected `,` or `]`, but found `}`.'],
    ['{\n"a": 1\n\n', 2, 'Expected `,` or `}`, but the file ends.'],
    ['{\n/*\n*/ secret: 1 }', 3, 'Expected a key in double quotes or `}`, but found `s`.'],
    ['{ "a" 1 }', 1, 'Expected `:` after the key, but found `1`.'],
    ['{ "a": }', 1, 'Expected a value, but found `}`.'],
    ['[1,,]', 1, 'Expected a value, but found `,`.'],
    ['[truely]', 1, 'Expected a value, but found `t`.'],
    ['[\u001b]', 1, 'Expected a value, but found the character U+001B.'],
    ['{}\n{}', 2, 'Expected the end of the file, but found `{`.'],
    ['[01]', 1, 'This is not a valid number.'],
    ['[1.]', 1, 'This is not a valid number.'],
    ['[\n"a\n"]', 2, 'This string is not closed on its line.'],
    ['["a\tb"]', 1, 'A string holds the character U+0009, which needs escaping.'],
    ['["C:\\libs"]', 1, 'A string holds an invalid escape; a backslash is written `\\\\`.'],
    ['{}\n/* a\n', 2, 'This comment is never closed.'],
  ])('names the line and the cause in %j', (text, line, message) => {
    expect(problemOf(text)).toEqual({ id: 'invalid-json', file: 'nx.json', line, message });
  });

  test('takes 200 levels of nesting and no more', () => {
    const nested = (depth: number) => '[\n'.repeat(depth) + ']'.repeat(depth);
    expect(problemOf(nested(200))).toBeUndefined();
    expect(problemOf(nested(201))).toMatchObject({ id: 'over-limit', line: 201 });
    expect(problemOf(`{ "a": ${nested(200)}, "a": 1 }`)).toMatchObject({ id: 'over-limit' });
    expect(problemOf(`["${'['.repeat(500)}"]`)).toBeUndefined();
  });

  test.each(['[', '{},', '/**/'])('refuses megabytes of %s', (unit) => {
    expect(problemOf(`[${unit.repeat(2_000_000)}]`)).toMatchObject({ id: 'over-limit' });
  });

  test('takes megabytes of spaces and escapes', () => {
    const { value } = parse(`[${' '.repeat(4_000_000)}"${'\\n'.repeat(2_000_000)}",]`);
    expect(value[0]).toHaveLength(2_000_000);
  });
});

describe('lineOf', () => {
  const document = parse(`// top
{
  "a": 1,\r
  /* two
     lines */
  "a":
    {
      "list": [
        "x",
        { "0": true }
      ]
    }
}`);

  test.each([
    [[], 2],
    [['a'], 6],
    [['a', 'list'], 8],
    [['a', 'list', 1, '0'], 10],
    [['a', 'list', 2], 8],
    [['a', 'list', '0'], 8],
    [['a', 'list', 0, 'deeper'], 9],
    [['constructor', 'list'], 2],
  ])('%j is on line %d', (path, line) => {
    expect(lineOf(document, path)).toBe(line);
  });

  test('answers for many documents in turns', () => {
    const documents = [1, 2, 3, 4, 5].map((line) =>
      parseDocument('nx.json', Buffer.from(`${'\n'.repeat(line - 1)}{}`), document.trees),
    );
    const lines = [...documents, ...documents].map((each) => lineOf(each, []));
    expect(lines).toEqual([1, 2, 3, 4, 5, 1, 2, 3, 4, 5]);
  });
});
