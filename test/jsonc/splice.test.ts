import { parseDocument } from '../../src/jsonc/parse/document';
import { DEFAULT_FORMAT, type Format } from '../../src/jsonc/edit/format';
import { rewrite } from '../../src/jsonc/edit/splice';
import type { Json } from '../../src/jsonc/value';

function parse(text: string) {
  return parseDocument('project.json', Buffer.from(text));
}

/** Asks for the value of `after`, and expects its very text. */
function expectEdit(before: string, after: string, format: Partial<Format> = {}) {
  const { text } = rewrite(parse(before), parse(after).value, { ...DEFAULT_FORMAT, ...format });
  expect(text).toBe(after);
}

function expectBothWays(one: string, other: string, format: Partial<Format> = {}) {
  expectEdit(one, other, format);
  expectEdit(other, one, format);
}

function splicesOf(before: string, value: Json) {
  return rewrite(parse(before), value, DEFAULT_FORMAT).splices;
}

describe("the file's habits survive adding and removing", () => {
  test.each([
    ['four spaces', '{\n    "a": {}\n}\n', '{\n    "a": {\n        "b": {}\n    }\n}\n'],
    [
      'tabs and CRLF',
      '{\r\n\t"a": 1\r\n}\r\n',
      '{\r\n\t"a": 1,\r\n\t"b": {\r\n\t\t"c": 2\r\n\t}\r\n}\r\n',
    ],
    ['mixed line ends', '{\n  "a": 1\r\n}\n', '{\n  "a": 1,\r\n  "b": 2\r\n}\n'],
    ['a mark, no final newline', '\uFEFF{\n  "a": 1\n}', '\uFEFF{\n  "a": 1,\n  "b": 2\n}'],
    ['trailing commas', '{\n  "a": {},\n}', '{\n  "a": {\n    "b": 1,\n  },\n  "c": 2,\n}'],
    ['minified', '{"a":[1],"b":{}}', '{"a":[1,2],"b":{"c":{"d":[3,4]}}}'],
    ['one line', '{ "a": 1 }\n', '{ "a": 1, "b": { "c": 2 } }\n'],
    ['an empty object', '{}\n', '{\n  "targets": {\n    "build": {}\n  }\n}\n'],
    ['spaces at a line end', '{\n  "a": 1  \n}', '{\n  "a": 1,  \n  "b": 2\n}'],
    ['the spelling of values', '["\\u0061", 1.0]', '["\\u0061", 1.0, "b"]'],
    [
      'a comment beside the last entry',
      '{\n  "a": 1 // why\n}',
      '{\n  "a": 1, // why\n  "b": 2\n}',
    ],
    ['a block comment there', '{\n  "a": 1 /* why */\n}', '{\n  "a": 1 /* why */,\n  "b": 2\n}'],
    ['a comment above the first', '[\n  // why\n  "b"\n]', '[\n  "a",\n  // why\n  "b"\n]'],
    ['only a comment', '{\n  // none yet\n}', '{\n  // none yet\n  "a": 1\n}'],
    ['a blank line', '[\n  "a", // why\n\n  "c"\n]', '[\n  "a", // why\n  "b",\n\n  "c"\n]'],
    [
      'short arrays expanded',
      '{\n  "a": [\n    1\n  ]\n}',
      '{\n  "a": [\n    1,\n    2\n  ],\n  "b": [\n    3\n  ]\n}',
    ],
    [
      'arrays of both kinds',
      '{\n  "a": [\n    "x"\n  ],\n  "b": ["x"]\n}',
      '{\n  "a": [\n    "x",\n    "y"\n  ],\n  "b": ["x", "y"]\n}',
    ],
    [
      'names that objects have',
      '{\n  "a": 1\n}',
      '{\n  "a": 1,\n  "__proto__": {},\n  "constructor": {}\n}',
    ],
  ])('%s', (_, without, withMore) => {
    expectBothWays(without, withMore);
  });
});

describe('removing', () => {
  test.each([
    [
      'keeps the comments around an entry',
      '{\n  // above\n  "a": 1, // beside\n  "b": 2\n}',
      '{\n  // above\n  // beside\n  "b": 2\n}',
    ],
    [
      'keeps those inside it',
      '{\n  "a" /* key */: [\n    1 // one\n  ],\n  "b": 2\n}',
      '{\n  /* key */\n  // one\n  "b": 2\n}',
    ],
    [
      'keeps those of a replaced value',
      '{\n  "a": [\n    /**\n     * one\n     */\n    1\n  ]\n}',
      '{\n  /**\n   * one\n   */\n  "a": 2\n}',
    ],
    ['lets no line comment swallow a bracket', '["a" // why\n, "b"]', '["a" // why\n  ]'],
    [
      'leaves one blank line of two',
      '{\n  "a": 1,\n\n  "b": 2,\n\n  "c": 3\n}',
      '{\n  "a": 1,\n\n  "c": 3\n}',
    ],
    ['leaves none beside a bracket', '{\n  "a": 1,\n\n  "b": 2,\n\n  "c": 3\n}', '{\n  "b": 2\n}'],
    ['takes every copy of a key', '{ "a": 1, "b": 2, "a": 3 }', '{ "b": 2 }'],
  ])('%s', (_, before, after) => {
    expectEdit(before, after);
  });
});

test('of duplicate keys the last is edited', () => {
  expectEdit('{ "a": [1], "a": [2] }', '{ "a": [1], "a": [2, 3] }');
});

test('an object in an array is edited inside, also behind a new one', () => {
  expectEdit(
    '[{ "id": 1, /* why */ "on": [] }]',
    '[{ "id": 0 }, { "id": 1, /* why */ "on": ["a"] }]',
  );
});

test('of two equal objects, the one that changes is edited where it stands', () => {
  expectEdit('[{ /* one */ "a": 1 }, { "a": 1 }]', '[{ /* one */ "a": 2 }, { "a": 1 }]');
});

describe("Prettier's layout", () => {
  const narrow = { printWidth: 24 };

  test('an array stays on a line that it fills exactly', () => {
    expectBothWays('{\n  "a": ["12345"]\n}', '{\n  "a": ["12345", "1234"]\n}', narrow);
  });

  test('one column more breaks it', () => {
    expectBothWays(
      '{\n  "a": ["12345"]\n}',
      '{\n  "a": [\n    "12345",\n    "12345"\n  ]\n}',
      narrow,
    );
  });

  test('so does the comma that a new neighbour brings', () => {
    expectBothWays(
      '{\n  "a": ["12345", "1234"]\n}',
      '{\n  "a": [\n    "12345",\n    "1234"\n  ],\n  "b": 1\n}',
      narrow,
    );
  });

  test('wide characters count twice, and a tab as its width', () => {
    expectBothWays(
      '{\n  "a": ["12345"]\n}',
      '{\n  "a": [\n    "12345",\n    "构建🚀"\n  ]\n}',
      narrow,
    );
    expectBothWays('{\n\t"a": ["12345"]\n}', '{\n\t"a": [\n\t\t"12345",\n\t\t"123"\n\t]\n}', {
      ...narrow,
      tabWidth: 4,
    });
  });

  test('an object on one line breaks when it outgrows the width', () => {
    expectEdit(
      '{ "a": { "b": 1 } }',
      '{\n  "a": {\n    "b": 1,\n    "c": "123456"\n  }\n}',
      narrow,
    );
  });

  test('several objects of several members get a line each', () => {
    expectBothWays('[{ "a": 1, "b": 2 }]', '[\n  { "a": 1, "b": 2 },\n  { "a": 3, "b": 4 }\n]');
  });

  test('numbers fill their lines', () => {
    expectBothWays('[1000]', '[\n  1000, 2000, 3000,\n  4000, 5000\n]', narrow);
  });

  test('bracketSpacing and objectWrap are followed', () => {
    expectBothWays('["a"]', '["a", {"target": "b"}]', { bracketSpacing: false });
    expectBothWays('{}', '{ "a": { "b": 1 } }', { objectWrap: 'collapse' });
  });

  test('package.json has everything expanded', () => {
    expectBothWays('{\n  "a": 1\n}', '{\n  "a": 1,\n  "b": [\n    {\n      "c": 2\n    }\n  ]\n}', {
      expanded: true,
    });
  });

  test('a file with no lines takes indentation and line ends from the config', () => {
    expectEdit('{}', '{\r\n\t"a": 1\r\n}', { useTabs: true, endOfLine: 'crlf' });
  });

  test("where the config is code, the file's lines tell the width", () => {
    const [long, longer] = ['x'.repeat(80), 'x'.repeat(90)];
    const start = `{\n  "a": ["${long}"]`;
    expectEdit(`${start}\n}`, `${start},\n  "b": ["${long}"],\n  "c": [\n    "${longer}"\n  ]\n}`, {
      guessed: true,
    });
  });
});

describe('splices', () => {
  test('there are none for another order of keys', () => {
    expect(splicesOf('{ "a": 1, "b": 2 }', { b: 2, a: 1 })).toEqual([]);
  });

  test('new keys go last, wherever the value has them', () => {
    expect(splicesOf('{\n  "a": 1\n}', { b: 2, a: 1 })).toEqual([
      { offset: 10, length: 0, text: ',\n  "b": 2', path: ['b'] },
    ]);
  });

  test('a line in the middle goes whole', () => {
    expect(splicesOf('{\n  "a": 1,\n  "b": 2,\n  "c": 3\n}', { a: 1, c: 3 })).toEqual([
      { offset: 12, length: 10, text: '', path: ['b'] },
    ]);
  });

  test('the common elements of an array are left alone', () => {
    expect(splicesOf('{ "on": ["a", "b", "c", "d"] }', { on: ['x', 'a', 'y', 'c'] })).toEqual([
      { offset: 9, length: 0, text: '"x", ', path: ['on'] },
      { offset: 15, length: 1, text: 'y', path: ['on', 1] },
      { offset: 22, length: 5, text: '', path: ['on'] },
    ]);
  });

  test('a long list that changes throughout still gets its value', () => {
    const list = (word: string) => Array.from({ length: 3000 }, (_, i) => `${word}${i}`);
    expect(splicesOf(JSON.stringify(list('a')), list('b'))).toHaveLength(3000);
  });

  test('none cuts a character in half', () => {
    expect(splicesOf('["🚀"]', ['🚁'])).toEqual([{ offset: 2, length: 2, text: '🚁', path: [0] }]);
  });
});

describe('refusing to write', () => {
  test.each([
    ['UTF-16', Buffer.from('{\n"a": "é"\n}', 'utf16le'), 1],
    ['not valid UTF-8', Buffer.from('{\n"a": "é"\n}', 'latin1'), 2],
  ])('a file that is %s, but only if it has to change', (cause, bytes, line) => {
    const document = parseDocument('nx.json', bytes);
    expect(rewrite(document, document.value, DEFAULT_FORMAT).splices).toEqual([]);
    expect(() => rewrite(document, {}, DEFAULT_FORMAT)).toThrow(
      expect.objectContaining({
        problems: [
          { id: 'unwritable-file', file: 'nx.json', line, message: expect.stringContaining(cause) },
        ],
      }),
    );
  });

  test('a value that would not read back', () => {
    expect(() => splicesOf('{}', { a: Infinity })).toThrow("can't be edited safely");
  });
});
