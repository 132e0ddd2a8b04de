/** Random documents, ways to write them, and edits like the planner's. */
import fc from 'fast-check';
import {
  isArray,
  isObject,
  type Json,
  type JsonPath,
  valueAt,
  withValue,
} from '../../src/jsonc/value';

const name = fc.oneof(
  { weight: 6, arbitrary: fc.constantFrom('build', '^build', 'build:pre', 'test:_', 'tsc', 'a') },
  { weight: 3, arbitrary: fc.integer({ min: 1, max: 45 }).map((length) => 'x'.repeat(length)) },
  fc.constantFrom('__proto__', 'constructor', '', '7', 'a"b\\', '// no', '/* no */', '],'),
  fc.constantFrom('构建前的准备', 'ビルド', 'cafe\u0301', 'déjà', '🚀🚀', '👩‍👩‍👧', '🇳🇱', '©', '❤️'),
);

const scalar = fc.oneof(
  { weight: 6, arbitrary: name },
  fc.integer({ min: -9, max: 99999 }),
  fc.constantFrom(true, false, null, 0.5),
);

function valueOfDepth(depth: number): fc.Arbitrary<Json> {
  if (depth === 0) return scalar;
  const child = valueOfDepth(depth - 1);
  return fc.oneof(
    { weight: 3, arbitrary: scalar },
    { weight: 4, arbitrary: objectOf(child) },
    { weight: 3, arbitrary: fc.array(name, { maxLength: 5 }) },
    { weight: 2, arbitrary: fc.array(child, { maxLength: 3 }) },
    fc.array(fc.record({ target: name, params: fc.constant('forward') }), { maxLength: 3 }),
    fc.array(fc.nat(), { maxLength: 14, size: 'max' }),
  );
}

function objectOf(child: fc.Arbitrary<Json>): fc.Arbitrary<Json> {
  return fc.array(fc.tuple(name, child), { maxLength: 4 }).map(Object.fromEntries);
}

export const values = objectOf(valueOfDepth(3));

export const edits = fc.record({
  action: fc.constantFrom('add', 'add', 'remove', 'remove', 'replace'),
  container: fc.nat(),
  entry: fc.nat(),
  key: name,
  value: fc.oneof(name, fc.constant({}), fc.record({ target: name }), valueOfDepth(2)),
});

type Edit = typeof edits extends fc.Arbitrary<infer T> ? T : never;

function containersOf(value: Json, path: JsonPath = []): JsonPath[] {
  if (!isArray(value) && !isObject(value)) return [];
  const entries = isArray(value) ? [...value.entries()] : Object.entries(value);
  return [path, ...entries.flatMap(([key, child]) => containersOf(child, [...path, key]))];
}

export function edited(root: Json, { action, container, entry, key, value }: Edit): Json {
  const paths = containersOf(root);
  const path = paths[container % paths.length];
  const target = valueAt(root, path);
  const keys = isArray(target) ? [...target.keys()] : Object.keys(target);
  if (action !== 'add' && keys.length > 0) {
    const at = [...path, keys[entry % keys.length]];
    return withValue(root, at, action === 'remove' ? undefined : value);
  }
  if (isArray(target))
    return withValue(root, path, target.toSpliced(entry % (keys.length + 1), 0, value));
  return Object.hasOwn(target, key) ? root : withValue(root, [...path, key], value);
}

export const dice = fc.array(fc.nat(999), { minLength: 40, maxLength: 40 });

function roller(rolls: number[]) {
  let turn = 0;
  return <T>(choices: T[]) =>
    choices[(rolls[turn++ % rolls.length] + Math.floor(turn / rolls.length)) % choices.length];
}

/** Numbers the comments, so that each can be looked for. */
function numbered(text: string) {
  let count = 0;
  return text.replaceAll('#', () => `note ${count++}.`);
}

/** Any space or comment between any two tokens, with trailing commas and duplicate keys. */
export function writeWildly(root: Json, rolls: number[]) {
  const pick = roller(rolls);
  const spaces = ['', '', '', ' ', ' ', '\n', '\n  ', '\r\n\t', ' \n\n ', '\r'];
  const gap = () =>
    pick([...spaces, ...spaces, '/* # */', ' // #\n', '\n// #,]\r\n', '/*\n # */ ']);
  const write = (value: Json): string => {
    if (!isArray(value) && !isObject(value)) return JSON.stringify(value);
    const entries = isArray(value)
      ? value.map(write)
      : Object.entries(value).flatMap(([key, child]) =>
          pick([[child], [child], [child], [[1], child]]).map(
            (copy) => `${JSON.stringify(key)}${gap()}:${gap()}${write(copy)}`,
          ),
        );
    const list = entries.map((entry) => gap() + entry + gap()).join(',');
    const inner = list + (list === '' ? '' : pick(['', '', ','])) + gap();
    return isArray(value) ? `[${inner}]` : `{${inner}}`;
  };
  return numbered(pick(['', '', '\uFEFF']) + gap() + write(root) + gap() + pick(['', '// #']));
}

/** As a person would, for Prettier to tidy: blank lines, and comments above and beside entries. */
export function writeByHand(root: Json, rolls: number[], commented: boolean) {
  const pick = roller(rolls);
  const rarely = (...choices: string[]) => pick([...Array(12).fill(''), ...choices]);
  const write = (value: Json): string => {
    if (!isArray(value) && !isObject(value)) return JSON.stringify(value);
    const entries = isArray(value)
      ? value.map(write)
      : Object.entries(value).map(([key, child]) => `${JSON.stringify(key)}: ${write(child)}`);
    const lines = entries.map((entry, index) => {
      const above = commented
        ? rarely('\n// #\n', '\n/* # */\n', '\n/**\n * #\n */\n', '/* # */ ')
        : '';
      const [beside, after] = commented
        ? [rarely(' /* # */'), rarely(' // #\n', ' // #\n')]
        : ['', ''];
      const comma = index < entries.length - 1 ? ',' : '';
      return rarely('\n\n') + above + entry + beside + comma + after;
    });
    return isArray(value) ? `[${lines.join('')}]` : `{${pick(['\n', '\n', ''])}${lines.join('')}}`;
  };
  return numbered(write(root));
}

/** A list of numbers that holds comments is not filled anew, and the planner edits none. */
export function withoutNumbers(value: Json): Json {
  return JSON.parse(JSON.stringify(value), (_, child) =>
    typeof child === 'number' ? `${child}` : child,
  );
}
