import fc from 'fast-check';
import * as jsoncParser from 'jsonc-parser';
import * as babel from 'prettier/plugins/babel';
import * as estree from 'prettier/plugins/estree';
import * as prettier from 'prettier/standalone';
import { parseDocument } from '../../src/jsonc/parse/document';
import { DEFAULT_FORMAT, type Format } from '../../src/jsonc/edit/format';
import { BadInput } from '../../src/errors/bad-input';
import { applySplices, rewrite } from '../../src/jsonc/edit/splice';
import { type Json, sameValue } from '../../src/jsonc/value';
import { dice, edited, edits, values, withoutNumbers, writeByHand, writeWildly } from './documents';
import { runs } from '../support/runs';

const RUNS = runs(300);

const someEdits = fc.array(edits, { minLength: 1, maxLength: 4 });

const prettierOptions = fc.record({
  parser: fc.constantFrom('json', 'json', 'json', 'jsonc', 'json-stringify'),
  printWidth: fc.constantFrom(40, 60, 80, 120),
  tabWidth: fc.constantFrom(2, 4),
  useTabs: fc.boolean(),
  endOfLine: fc.constantFrom('lf', 'crlf'),
  bracketSpacing: fc.boolean(),
  objectWrap: fc.constantFrom('preserve', 'preserve', 'collapse'),
});

function parse(text: string) {
  return parseDocument('project.json', Buffer.from(text));
}

/** Whether Nx, which uses jsonc-parser, can read the text. */
function isValid(text: string) {
  const errors = [];
  jsoncParser.parse(text.replace(/^\uFEFF/, ''), errors, { allowTrailingComma: true });
  return errors.length === 0;
}

function notesIn(text: string) {
  return (text.match(/note \d+\./g) ?? []).sort();
}

function rewriteSoundly(before: string, value: Json, format: Format) {
  const { text, splices } = rewrite(parse(before), value, format);
  expect(isValid(text)).toBe(true);
  expect(sameValue(parse(text).value, value)).toBe(true);
  expect(notesIn(text)).toEqual(notesIn(before));
  expect(rewrite(parse(text), value, format).splices).toEqual([]);
  expect(applySplices(before, splices)).toBe(text);
  splices.forEach((splice, index) => {
    expect(isValid(applySplices(before, [splice]))).toBe(true);
    expect(splice.offset + splice.length).toBeLessThanOrEqual(
      splices[index + 1]?.offset ?? Infinity,
    );
  });
  return text;
}

test('any edit of any document gives the value, keeps the comments and is valid splice by splice', () => {
  fc.assert(
    fc.property(values, dice, someEdits, (value, rolls, changes) => {
      rewriteSoundly(writeWildly(value, rolls), changes.reduce(edited, value), DEFAULT_FORMAT);
    }),
    RUNS,
  );
});

test.each([
  ['without comments', false],
  ['with comments', true],
])('Prettier still accepts a file that it accepted, %s', async (_, commented) => {
  await fc.assert(
    fc.asyncProperty(
      values,
      dice,
      someEdits,
      prettierOptions,
      async (value, rolls, changes, options) => {
        const [from, to] = [value, changes.reduce(edited, value)].map((json) =>
          commented ? withoutNumbers(json) : json,
        );
        const expanded = options.parser === 'json-stringify';
        const tidy = (text: string) =>
          prettier.format(text, { ...options, plugins: [babel, estree] });
        const before = await tidy(await tidy(writeByHand(from, rolls, commented && !expanded)));
        fc.pre((await tidy(before)) === before);
        const format = {
          ...DEFAULT_FORMAT,
          ...options,
          expanded,
          trailingCommas: options.parser === 'jsonc',
        };
        const after = rewriteSoundly(before, to, format);
        expect(after).toBe(await tidy(after));
      },
    ),
    RUNS,
  );
});

test('adding entries and removing them again gives the original bytes', async () => {
  const additions = someEdits.map((all) =>
    all.map((edit) => ({ ...edit, action: 'add' as const })),
  );
  const writers = fc.constantFrom<(value: Json) => string | Promise<string>>(
    (value) => JSON.stringify(value),
    (value) => JSON.stringify(value, null, '\t').replaceAll('\n', '\r\n'),
    (value) =>
      prettier.format(JSON.stringify(value, null, 2), { parser: 'json', plugins: [babel, estree] }),
  );
  await fc.assert(
    fc.asyncProperty(values, additions, writers, async (content, changes, write) => {
      // The short list shows the file's habit, whatever the edit does to the rest.
      const before = await write({ tags: ['a'], content });
      // One at a time: values alone can't tell which of two lookalikes is new and which has grown.
      const steps = [content];
      for (const change of changes) steps.push(edited(steps.at(-1), change));
      const after = [...steps, ...steps.toReversed()].reduce<string>(
        (text, step) => rewrite(parse(text), { tags: ['a'], content: step }, DEFAULT_FORMAT).text,
        before,
      );
      expect(after).toBe(before);
    }),
    RUNS,
  );
});

test('a damaged document is refused exactly when Nx would refuse it', () => {
  const damage = fc.constantFrom('', '', ...',:"\\/*{}[]0-.e\n\t\u00a0x');
  fc.assert(
    fc.property(values, dice, fc.nat(), fc.nat(2), damage, (value, rolls, place, length, char) => {
      const whole = [...writeWildly(value, rolls)];
      const text = whole.toSpliced(place % whole.length, length, char).join('');
      if (isValid(text)) parse(text);
      else expect(() => parse(text)).toThrow(BadInput);
    }),
    RUNS,
  );
});
