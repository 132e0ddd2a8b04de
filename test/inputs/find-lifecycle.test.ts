import { places, plan, SHOP, shop, workspace } from '../support/plan';
import type { Tree } from '../support/scratch';

/** Each candidate has a stage of its own name, which shows the one that was taken. */
const named = (stage: string) => ({ stages: { [stage]: {} }, bindings: {} });
const target = (options: object, executor = 'nx-lifecycle:lifecycle') => ({ executor, options });
const rootless = (tree: Tree) => workspace({ 'lifecycle.json': undefined, ...tree });

const RANKS: [string, Tree][] = [
  ['named', { 'tools/order.json': named('named') }],
  ['current', { 'tools/lifecycle.json': named('current') }],
  ['root', { 'lifecycle.json': named('root') }],
  ['executor', shop({ lifecycle: target(named('executor')) })],
  ['project', { 'apps/shop/lifecycle.json': named('project') }],
];

test.each(RANKS.map(([name], rank) => [name, rank] as const))(
  'the %s lifecycle wins over all that rank below it',
  (name, rank) => {
    const trees = RANKS.slice(rank).map(([, tree]) => tree);
    const folder = rootless(Object.assign({ 'tools/readme': '' }, ...trees));
    const { stages } = plan(folder, {
      cwd: 'tools',
      ...(rank === 0 && { configFile: 'order.json' }),
    });
    expect(stages[0].name).toBe(name);
  },
);

test.each([
  [{ configFile: 'tools/order.json' }, 'tools/order.json'],
  [{ configFile: '{projectRoot}/order.json' }, 'apps/shop/order.json'],
  [{ configFile: '{workspaceRoot}/tools/order.json' }, 'tools/order.json'],
  [{ configFile: '.\\tools\\order.json' }, 'tools/order.json'],
  [{ cwd: '{projectRoot}', configFile: '../order.json' }, 'apps/order.json'],
  [{ cwd: 'tools' }, 'tools/lifecycle.json'],
  [{ check: true }, 'apps/shop/lifecycle.json'],
])('the options %j lead to %s', (options, configFile) => {
  const lifecycle = target(options, 'nx-lifecycle-action:lifecycle');
  const folder = rootless({ ...shop({ lifecycle }), [configFile]: named('a') });
  expect(plan(folder)).toMatchObject({ status: 'drift', configFile });
});

test.each<[string, Tree, string]>([
  [
    'options that come from a default',
    {
      ...shop({ lifecycle: {} }),
      'libs/ui/project.json': { targets: { lifecycle: {} } },
      'nx.json': { targetDefaults: { lifecycle: target(named('a')) } },
    },
    'nx.json',
  ],
  [
    'a second target that only checks',
    shop({ write: target(named('a')), check: target({ ...named('a'), check: true }) }),
    SHOP,
  ],
  [
    'two targets that name one file',
    {
      ...shop({ one: target({ configFile: 'a.json' }), two: target({ configFile: './a.json' }) }),
      'a.json': named('a'),
    },
    'a.json',
  ],
])('%s are no tie', (_, tree, configFile) => {
  expect(plan(rootless(tree))).toMatchObject({ status: 'drift', configFile });
});

test.each<[string, Tree, string[]]>([
  [
    'two projects with a file',
    {
      'apps/shop/lifecycle.json': named('a'),
      'libs/ui/project.json': {},
      'libs/ui/lifecycle.json': named('a'),
    },
    ['apps/shop/lifecycle.json:1', 'libs/ui/lifecycle.json:1'],
  ],
  [
    'two targets',
    {
      [SHOP]: { targets: { one: target(named('a')), two: target({ configFile: 'b.json' }) } },
      'b.json': named('b'),
    },
    [`${SHOP}:5`, 'b.json:1'],
  ],
])('%s are an error that names both', (_, tree, both) => {
  const result = plan(rootless(tree));
  expect(places(result)).toEqual(both.map((place) => `ambiguous-lifecycle ${place}`));
  for (const place of both) expect(result.findings[0].message).toContain(place);
});

test.each([
  [{ configFile: 'gone.json' }, `no-lifecycle ${SHOP}:6`],
  [{ configFile: 7 }, `no-lifecycle ${SHOP}:6`],
  [{ check: true, cwd: 'gone' }, `no-lifecycle ${SHOP}:7`],
  [{ stages: {}, bindings: { tsc: 'a' } }, `invalid-lifecycle ${SHOP}:8`],
])("the options %j are an error at the target's line", (options, place) => {
  const folder = rootless({ [SHOP]: { targets: { lifecycle: target(options) } } });
  expect(places(plan(folder))).toEqual([place]);
});

test('a named file that is missing is an error, with no falling back', () => {
  expect(places(plan(workspace(), { configFile: 'gone.json' }))).toEqual([
    'no-lifecycle gone.json:1',
  ]);
});

test('a file in a folder that is no project is not found', () => {
  const folder = rootless({ 'tools/lifecycle.json': named('a') });
  expect(places(plan(folder))).toEqual(['no-lifecycle nx.json:1']);
});

test('the workspace is the nearest with an nx.json, and does not borrow a lifecycle from above', () => {
  const folder = workspace({ 'inner/nx.json': {}, 'inner/a/project.json': {} });
  expect(plan(folder, { cwd: 'apps/shop' })).toMatchObject({ root: '', status: 'drift' });
  expect(plan(folder, { cwd: 'inner/a' })).toMatchObject({
    root: 'inner',
    findings: [{ id: 'no-lifecycle' }],
  });
});
