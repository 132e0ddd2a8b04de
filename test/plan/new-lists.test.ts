import { plan, REAL, shop, workspace } from '../support/plan';

const lifecycle = {
  wiring: 'direct',
  stages: { all: { hooks: ['a', 'b', 'c', 'd', 'e'] } },
  bindings: { setup: 'all:a', codegen: 'all:b', lint: 'all:c', types: 'all:d', test: 'all:e' },
};
const typescript = { plugin: '@nx/js/typescript', options: { typecheck: { targetName: 'types' } } };

test.each<[string, unknown[], string, object, string | undefined]>([
  ["Nx's own plugins", [typescript, '@nx/jest/plugin'], '22.0.0', {}, '`types` and `test`'],
  ['a plugin whose target waits for nothing', ['@nx/eslint/plugin'], '22.0.0', {}, undefined],
  ['an unknown plugin', ['./mine.js'], '22.0.0', { codegen: REAL }, '`lint`, `types` and `test`'],
  ['an Nx that has "..."', ['./mine.js'], '23.0.0', {}, undefined],
])(
  'with %s, one warning names the lists that may hide an edge',
  (_, plugins, nx, targets, names) => {
    const { findings } = plan(
      workspace({
        'lifecycle.json': lifecycle,
        'nx.json': { plugins },
        'package.json': { devDependencies: { nx } },
        ...shop({ setup: REAL, codegen: undefined, ...targets }),
      }),
    );
    const messages = findings.flatMap(({ id, message }) =>
      id === 'hidden-inferred-edges' ? message : [],
    );
    expect(messages).toEqual(names ? [expect.stringContaining(`for ${names}.`)] : []);
  },
);
