import { followAdvice, lernaFiles, lernaWarnings } from '../support/lerna';
import { plan, wire } from '../support/plan';
import { readJson, scratch, type Tree, writeTree } from '../support/scratch';

const workspace = (more: Tree = {}) =>
  scratch({ ...lernaFiles(['build', 'lint', 'types']), ...more });

/** The scripts that each warning names. */
function unordered(folder: string) {
  return lernaWarnings(plan(folder))
    .map((message) => /may then start (.*) in a package/.exec(message)![1])
    .sort();
}

test.each(['direct', 'chain'])(
  'in the %s wiring, it lasts until its advice is followed',
  (wiring) => {
    const folder = workspace();
    writeTree(folder, { 'lifecycle.json': { ...readJson(folder, 'lifecycle.json'), wiring } });
    expect(unordered(folder)).toEqual(['`build`', '`lint` and `types`']);
    wire(folder);
    expect(unordered(folder)).toEqual(['`build`', '`lint` and `types`']);

    for (const message of lernaWarnings(plan(folder))) followAdvice(folder, message);
    wire(folder);
    expect(unordered(folder)).toEqual([]);
  },
);

test('the default for one script does not end it for the others', () => {
  const folder = workspace();
  wire(folder);
  followAdvice(folder, 'add `"types": { "dependsOn": ["^types"] }` to `targetDefaults`');
  expect(unordered(folder)).toEqual(['`build`', '`lint`']);
});

test('a bound script has its order through an earlier stage only if that waits for it', () => {
  const folder = workspace({
    'lifecycle.json': {
      wiring: 'direct',
      stages: {
        check: { dependsOn: ['^make'] },
        make: { dependsOn: ['check'] },
        last: { dependsOn: ['make'] },
      },
      bindings: { types: 'check', build: 'make', lint: 'last' },
    },
  });
  expect(unordered(folder)).toEqual(['`lint`']);
});

test.each<[string, Tree]>([
  ['a default of its own', { 'nx.json': { targetDefaults: { build: { dependsOn: ['^build'] } } } }],
  [
    'a lifecycle that adds no edge',
    { 'lifecycle.json': { wiring: 'direct', stages: { make: {} }, bindings: { build: 'make' } } },
  ],
])('a workspace with %s loses nothing through the wiring', (_, more) => {
  const folder = workspace(more);
  wire(folder);
  expect(unordered(folder)).toEqual([]);
});
