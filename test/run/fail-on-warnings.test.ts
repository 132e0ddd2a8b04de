import { cli, cliJson } from '../support/cli';
import { scratch } from '../support/scratch';

function workspace(failOnWarnings: unknown) {
  return scratch({
    'nx.json': {},
    'a/project.json': { targets: { gen: { command: 'echo' }, tsc: { command: 'echo' } } },
    'lifecycle.json': {
      wiring: 'direct',
      stages: { make: { hooks: ['pre', 'run'] } },
      bindings: { gen: 'make:pre', tsc: 'make:run', gone: 'make:run' },
      failOnWarnings,
    },
  });
}

test('a listed warning fails the write and the check, with no fix to offer', () => {
  const folder = workspace(['unused-binding']);
  const closing = '`failOnWarnings` fails the check on `unused-binding`';
  expect(cli(folder)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(`Wrote the wiring[^]*${closing}`),
  });
  expect(cliJson(folder, '--check')).toMatchObject({ code: 1, status: 'drift', changedFiles: [] });
  const { stdout } = cli(folder, ['--check']);
  expect(stdout).toContain(closing);
  expect(stdout).not.toMatch(/has drifted|Run `/);
});

test('a warning that is not listed fails nothing', () => {
  expect(cliJson(workspace(['unknown-dependency']))).toMatchObject({ code: 0, status: 'fixed' });
});
