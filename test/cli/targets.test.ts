import { cli, cliJson } from '../support/cli';
import { REAL, shop, workspace } from '../support/plan';

const lifecycle = {
  wiring: 'direct',
  stages: { build: { hooks: ['pre', 'run'] }, test: {}, empty: {} },
  bindings: { tsc: 'build:run', 'gen-*': 'build:pre', 'gen-late': 'test' },
};
const folder = () =>
  workspace({
    'lifecycle.json': lifecycle,
    ...shop({ 'gen-b/c': REAL, 'gen-a': REAL, 'gen-late': REAL }),
  });

test('prints the bound names in order, with a pattern written out', () => {
  expect(cli(folder(), ['targets', 'build', 'empty'])).toMatchObject({
    code: 0,
    stdout: 'gen-a gen-b/c tsc\n',
  });
  expect(cliJson(folder(), 'targets', 'test')).toEqual({ code: 0, targets: ['gen-late'] });
});

test.each([
  [[], 'needs the name of a stage'],
  [['biuld'], 'There is no stage `biuld`. Did you mean `build`?'],
])('%j is refused, with nothing on stdout', (stages, message) => {
  expect(cli(folder(), ['targets', ...stages])).toMatchObject({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
