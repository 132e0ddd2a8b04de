// These workspaces are as 1659dbb wired them. They must never be written again.
import { join } from 'node:path';
import { cliJson, writeWiring } from '../support/cli';
import { readJson, scratch, snapshot, valuesIn, writeTree } from '../support/scratch';

const stored = (name: string) => scratch(snapshot(join(__dirname, name)));
const EMPTY = { wiring: 'direct', stages: {}, bindings: {} };

function edit(folder: string, path: string, change: (value) => void) {
  const value = readJson(folder, path);
  change(value);
  writeTree(folder, { [path]: value });
}

describe.each(['lists', 'filters', 'plugins'])('the direct wiring with %s', (name) => {
  test('is in sync as it is, with no warning', () => {
    const { findings, ...report } = cliJson(stored(name), '--check');
    expect(report).toMatchObject({ code: 0, status: 'in-sync' });
    expect(findings.filter(({ severity }) => severity !== 'notice')).toEqual([]);
  });

  test('goes whole when the lifecycle is emptied', () => {
    const folder = stored(name);
    writeTree(folder, { 'lifecycle.json': EMPTY });
    writeWiring(folder);
    expect(JSON.stringify(valuesIn(folder))).not.toMatch(
      /lifecycle|\^codegen|-all|"seed"\]|ui:lint"\],"m|\{,/,
    );
  });
});

test("an emptied lifecycle gives back the user's lists, keys and scripts", () => {
  const folder = stored('lists');
  writeTree(folder, { 'lifecycle.json': EMPTY });
  writeWiring(folder);
  expect(readJson(folder, 'nx.json').targetDefaults).toEqual({
    '@acme/js:tsc': { cache: true, dependsOn: ['^build', 'lint'] },
    'nx:run-script': { dependsOn: ['lint'] },
    'te*': { cache: true, dependsOn: ['lint'] },
    codegen: {},
    sitemap: { dependsOn: [] },
  });
  expect(readJson(folder, 'packages/api/package.json').nx).toBeUndefined();
  expect(readJson(folder, 'ui/project.json').targets).toMatchObject({
    build: expect.not.objectContaining({ dependsOn: expect.anything() }),
    test: { dependsOn: [] },
  });
});

test("an old copy of an executor's list follows that list", () => {
  const folder = stored('lists');
  edit(folder, 'nx.json', ({ targetDefaults }) => targetDefaults['@acme/js:tsc'].dependsOn.pop());
  expect(writeWiring(folder).changedFiles).toEqual(['ui/project.json']);
  expect(readJson(folder, 'ui/project.json').targets.build.dependsOn).not.toContain('lint');
});

test("an old copy of a glob is the user's once the two differ", () => {
  const folder = stored('lists');
  edit(folder, 'nx.json', ({ targetDefaults }) => (targetDefaults['te*'].cache = false));
  expect(cliJson(folder, '--check').code).toBe(0);
});

test('old copies of inferred edges give way to "..." after an upgrade', () => {
  const folder = stored('plugins');
  edit(folder, 'package.json', ({ devDependencies }) => (devDependencies.nx = '24.0.0'));
  expect(writeWiring(folder).status).toBe('fixed');
  expect(readJson(folder, 'nx.json').targetDefaults.e2e.dependsOn).toEqual(['...', 'seed']);
  expect(readJson(folder, 'shop/project.json').targets.build).toBeUndefined();
});
