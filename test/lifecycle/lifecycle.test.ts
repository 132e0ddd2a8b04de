import { parseDocument } from '../../src/jsonc/parse/document';
import { readLifecycle } from '../../src/lifecycle/lifecycle';

function problemsOf(text: string) {
  const document = parseDocument('lifecycle.json', Buffer.from(text));
  const { problems } = readLifecycle({ document, at: [], value: document.value });
  return problems.map(({ line, message }) => `${line}: ${message}`);
}

const withKey = (member: string) => `{ "stages": {}, "bindings": {},\n${member} }`;
const withStages = (stages: string) => `{ "bindings": {}, "stages": {\n${stages} } }`;
const withEdge = (edge: string) => withStages(`"a": { "dependsOn": ["^a",\n${edge}] }`);
const withBinding = (binding: string) =>
  `{ "stages": { "build": { "hooks": ["pre", "run"] }, "test": {} }, "bindings": {\n${binding} } }`;
const direct = (stages: string) =>
  `{ "wiring": "direct", "bindings": {}, "stages": { ${stages} } }`;
const USE_EXCLUDE =
  'The order applies to every project. To leave one target alone in some, list them in `exclude`';

test.each([
  ['[]', '1: The lifecycle must be an object, not a list.'],
  ['null', '1: The lifecycle must be an object, not null.'],
  ['{ "stages": {} }', '1: The lifecycle lacks the required key `bindings`.'],
  ['{ "bindings": {} }', '1: The lifecycle lacks the required key `stages`.'],
  ['{ "bindings": {},\n"stages": [] }', '2: `stages` must be an object, not a list.'],
  ['{ "stages": {},\n"bindings": 1 }', '2: `bindings` must be an object, not 1.'],
  [withKey('"exlude": []'), '2: Unknown key `exlude`. Did you mean `exclude`?'],
  [withKey('"__proto__": {}'), '2: Unknown key `__proto__`.'],
  [withKey('"exclude": "a"'), '2: `exclude` must be a list, not the string `a`.'],
  [withKey('"exclude": ["a",\n1]'), '3: `exclude[1]` must be a string, not 1.'],
  [withKey('"failOnWarnings": "a"'), '2: `failOnWarnings` must be a list or true or false, not'],
  [withStages('"a": { "projects": [] }'), `2: Unknown key \`projects\`. ${USE_EXCLUDE}`],
  [
    withBinding('"a": { "hook": "test",\n"projects": [] }'),
    `3: Unknown key \`projects\`. ${USE_EXCLUDE}`,
  ],
  [
    withBinding('"a": { "hook": "test",\n"exclude": "x" }'),
    '3: `bindings.a.exclude` must be a list',
  ],
  [
    withBinding('"a": { "hook": "test", "exclude": [\n1] }'),
    '3: `bindings.a.exclude[0]` must be a string',
  ],
  [
    direct('"a": { "dependsOn": ["^b"] }, "b": {}, "c": { "dependsOn": [\n"^a"] }'),
    '2: `c` waits for `^a`, but that stage has nothing bound',
  ],
  [withKey('"check": "yes"'), '2: `check` must be true or false'],
  [withKey('"nxVersion": true'), '2: `nxVersion` must be a string or a number'],
  [withKey('"nxVersion": "latest"'), '2: `nxVersion` must be a version'],

  [withStages('"a": null'), '2: `stages.a` must be an object, not null.'],
  [withStages('"constructor": []'), '2: `stages.constructor` must be an object'],
  [withStages('"a": { "hoks": [] }'), '2: Unknown key `hoks`. Did you mean `hooks`?'],
  [withStages('"a": { "hooks": "x" }'), '2: `stages.a.hooks` must be a list'],
  [withStages('"a": { "steps": [\n{}] }'), '3: `stages.a.steps[0]` must be a string'],
  [withStages('"a": { "hooks": [],\n"steps": [] }'), '3: `a` has both `hooks` and `steps`'],
  [withStages('"a": { "hooks": ["x",\n"x"] }'), '3: The hook `x` is repeated in the stage `a`.'],
  [withStages('"a": { "hooks": ["_"] }'), "2: A hook can't be named `_`"],
  [withStages('"a": { "hooks": [" "] }'), '2: The name of the hook ` ` is empty.'],
  [withStages('"a*": {}'), '2: The name of the stage `a*` holds one of'],
  [withStages('"^a": {}'), '2: The name of the stage `^a` starts with `^`'],
  [withStages('"...": {}'), '2: The name of the stage `...` is what Nx uses'],
  [
    withStages('"a": { "hooks": ["b"] },\n"a:b": {}'),
    '3: The stages `a` and `a:b` would both make the target `a:b`.',
  ],
  [
    withStages('"a": { "hooks": ["x"] }, "b": { "dependsOn": [\n"^a:x"] }'),
    '3: `b` depends on the hook `a:x`.',
  ],

  [withEdge('7'), '3: `stages.a.dependsOn[1]` must be a string or an object, not 7.'],
  [withEdge('{}'), '3: `stages.a.dependsOn[1]` lacks the required key `target`.'],
  [
    withEdge('{ "target": "b", "project": [] }'),
    '3: Unknown key `project`. Did you mean `projects`?',
  ],
  [withEdge('{ "target": "b", "projects": [\n1] }'), '4: `stages.a.dependsOn[1].projects[0]` must'],
  [withEdge('"a"'), '3: The stages form a cycle, which Nx refuses to run: `a → a`.'],
  [withEdge('{ "target": "a", "projects": "self" }'), '3: The stages form a cycle'],
  [
    withStages('"a": { "dependsOn": ["b"] },\n"b": { "dependsOn": ["a"] }'),
    '3: The stages form a cycle, which Nx refuses to run: `a → b → a`.',
  ],
  [
    '{ "bindings": { "tsc": "a" }, "stages": { "a": { "dependsOn": [\n"tsc"] } } }',
    '2: The stages form a cycle',
  ],

  [withBinding('"tsc": ["test"]'), '2: `bindings.tsc` must be a string or an object, not a list.'],
  [withBinding('"tsc": {}'), '2: `bindings.tsc` lacks the required key `hook`.'],
  [
    withBinding('"tsc": { "hook": "test", "params": true }'),
    '2: `bindings.tsc.params` must be "forward" or "ignore", not true.',
  ],
  [
    withBinding('"tsc": "build:rnu"'),
    '2: `tsc` is bound to `build:rnu`, but there is no such hook. Did you mean `build:run`?',
  ],
  [
    withBinding('"tsc": "build"'),
    '2: `tsc` is bound to `build`, but that stage has hooks. Bind it to one of: `build:pre` and `build:run`.',
  ],
  [withBinding('"tsc": "test:_"'), '2: `tsc` is bound to `test:_`, but that is the start'],
  [withBinding('"tsc": "toString"'), '2: `tsc` is bound to `toString`, but there is no such hook.'],
  [withBinding('"test": "build:run"'), "2: `test` is a stage, so the chain can't also bind it"],
  [withBinding('"build:pre": "test"'), "2: `build:pre` is a hook, so it can't also be bound"],
  [withBinding('"*-lint": "test"'), '2: The name of the target `*-lint` holds one of'],
])('%j has one error', (text, start) => {
  expect(problemsOf(text).map((problem) => problem.slice(0, start.length))).toEqual([start]);
});

test.each([
  withKey('"$schema": "x", "check": true, "dryRun": false, "exclude": [], "nxVersion": 22'),
  withKey('"nxVersion": "23.1.0-beta.2", // why\n'),
  withKey('"failOnWarnings": true'),
  direct('"a": { "dependsOn": ["^a"] }, "b": { "dependsOn": ["a"] }, "c": { "dependsOn": ["^b"] }'),
  withStages('"a": { "steps": ["x"] }, "b": { "hooks": [] }'),
  withEdge('{ "target": "a", "dependencies": true, "params": "forward" }'),
  withEdge('{ "target": "a", "projects": ["other"] }'),
  withBinding('"a": "test", "b": { "hook": "test", "params": "forward" }'),
])('%j is accepted', (text) => {
  expect(problemsOf(text)).toEqual([]);
});

test('all errors come in one run, in the order of their lines', () => {
  const problems = problemsOf(`{ "nxVersion": "new",
    "bindings": { "tsc": "a:y" },
    "stages": { "a": { "hooks": ["x", "x"] },
      "b": { "dependsOn": ["b"] },
      "c": { "hooks": 1 } },
    "chek": true }`);
  expect(problems.map((problem) => parseInt(problem))).toEqual([1, 2, 3, 4, 5, 6]);
});

test('a flood of errors stops at a hundred, and a flood of hooks, bindings or edges is refused', () => {
  const names = Array.from({ length: 1001 }, (_, index) => `"n${index}"`);
  expect(problemsOf(withKey(names.map((name) => `${name}: 1`).join()))).toHaveLength(100);
  for (const text of [
    withStages(`"a": { "hooks": [${names}] }`),
    withStages(`"a": { "dependsOn": [${names}] }`),
    withBinding(names.map((name) => `${name}: "test"`).join()),
  ]) {
    expect(() => problemsOf(text)).toThrow('limit of 1000');
  }
});
