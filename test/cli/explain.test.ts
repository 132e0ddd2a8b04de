import { cli, cliJson } from '../support/cli';
import { LIFECYCLE, REAL, shop, wired, workspace } from '../support/plan';
import { readText, snapshot, writeTree } from '../support/scratch';

const UI = { 'libs/ui/project.json': { name: 'ui', targets: { tsc: REAL } } };

function explain(folder: string, ...args: string[]) {
  const { code, stdout, stderr } = cli(folder, ['explain', ...args]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return stdout;
}

function stepsOf(folder: string, ...args: string[]) {
  return cliJson(folder, 'explain', ...args).steps.map(({ name }) => name);
}

test('lists what runs for a project, with the line of each edge', () => {
  const folder = wired(shop({ tsc: { ...REAL, dependsOn: ['^tsc'] } }));
  const before = snapshot(folder);
  const text = explain(folder, 'shop');
  expect(text.replace(/:\d+$/gm, ''))
    .toBe(`What runs for shop, from first to last. A * marks real work.

stage build
    build:_    after ^build     nx.json
  * codegen    after build:_    nx.json
    build:pre  after build:_    nx.json
               after codegen    nx.json
  * tsc        after ^tsc       apps/shop/project.json
               after build:pre  apps/shop/project.json
    build:run  after build:pre  nx.json
               after tsc        nx.json
    build      after build:run  nx.json

stage test
    test:_     after build      nx.json
  * jest       after test:_     nx.json
    test       after test:_     nx.json
               after jest       nx.json
`);
  for (const [, edge, file, line] of text.matchAll(/after (\S+) +(\S+):(\d+)/g)) {
    expect(readText(folder, file).split('\n')[Number(line) - 1]).toContain(`"${edge}"`);
  }
  expect(snapshot(folder)).toEqual(before);
});

test('a stage comes with those that it waits for, and only with the targets that the project has', () => {
  const folder = wired(UI);
  const build = ['build:_', 'build:pre', 'tsc', 'build:run', 'build'];
  expect(stepsOf(folder, 'ui', 'build')).toEqual(build);
  expect(stepsOf(folder, 'ui', 'test')).toEqual([...build, 'test:_', 'test']);
});

test("no step is listed before one that it waits for, by the lifecycle or by the user's edges", () => {
  const folder = wired({
    'lifecycle.json': {
      stages: { late: { dependsOn: ['early'] }, early: {} },
      bindings: { jest: 'late', tsc: 'early', codegen: 'early' },
    },
    ...shop({ tsc: { ...REAL, dependsOn: ['codegen'] } }),
  });
  expect(stepsOf(folder, 'shop').join(' ')).toBe('early:_ codegen tsc early late:_ jest late');
});

test('without a project it explains the lifecycle, by its own lines', () => {
  const text = explain(workspace());
  expect(text).toMatch(/^What runs, from first to last/);
  expect(text).toMatch(/build:_ +after \^build +lifecycle.json:9\n/);
  expect(text).toMatch(/\* tsc +after build:pre +lifecycle.json:20\n/);
  expect(text).toMatch(/build:run +after build:pre +lifecycle.json:6\n/);
});

test('an edge that the files lack is marked, with the command that fixes it', () => {
  const folder = wired({ 'order.json': LIFECYCLE });
  writeTree(folder, shop({ tsc: { ...REAL, dependsOn: [] } }));
  const text = explain(folder, 'shop', '--config-file', 'order.json');
  expect(text).toMatch(/\* tsc +after build:pre +missing\n/);
  expect(text).toContain('Run `npx --no-install nx-lifecycle --config-file order.json`.');
});

test('says that a project is excluded, and which targets only a plugin could give it', () => {
  const folder = wired({
    ...UI,
    'lifecycle.json': { ...LIFECYCLE, exclude: ['ui'] },
    'nx.json': { plugins: ['./tools/infer.js'] },
  });
  const text = explain(folder, 'ui');
  expect(text).toContain('Only where a plugin infers it: codegen, jest.');
  expect(text).toContain('The lifecycle excludes this project');
  expect(text).not.toMatch(/missing|Run /);
});

test('a target that its binding excludes is not wired, and is said to take the default', () => {
  const targets = { tsc: REAL, jest: REAL };
  const folder = wired({
    'lifecycle.json': {
      ...LIFECYCLE,
      wiring: 'direct',
      bindings: { tsc: 'build:run', jest: { hook: 'test', exclude: ['ui', 'kit'] } },
    },
    'libs/ui/project.json': { name: 'ui', targets },
    'libs/kit/project.json': { name: 'kit', targets },
  });
  writeTree(folder, {
    'libs/ui/project.json': {
      name: 'ui',
      targets: { ...targets, jest: { ...REAL, dependsOn: [] } },
    },
  });
  const text = explain(folder, 'ui');
  expect(text).toMatch(/jest +after \^?tsc +not wired\n/);
  expect(text).toContain('The bindings exclude this project for `jest`');
  expect(text).not.toMatch(/missing|Run /);
  expect(explain(folder, 'kit')).toMatch(/jest +after \^?tsc +nx.json:[^]*still takes the default/);
  expect(explain(folder, 'shop')).not.toContain('exclude');
});

test('without a project it shows edges from outside the lifecycle, and the empty stages', () => {
  const lifecycle = {
    wiring: 'direct',
    stages: { generate: {}, test: {} },
    bindings: { jest: 'test' },
  };
  const tree = { 'lifecycle.json': lifecycle, ...shop({ jest: { ...REAL, dependsOn: ['tsc'] } }) };
  const text = explain(workspace(tree));
  expect(text).toMatch(
    /jest +after tsc +apps\/shop\/project.json:\d+, outside the lifecycle, in shop\n/,
  );
  expect(text).toContain('Nothing is bound to `generate` yet.');
  const blind = workspace({ 'lifecycle.json': lifecycle, 'nx.json': { plugins: ['./infer.js'] } });
  expect(explain(blind)).toMatch(/jest +waits for nothing +unless a plugin infers an edge\n/);
});

test('thousands of specs that wait for each other are listed in order', () => {
  const names = Array.from({ length: 8000 }, (_, index) => `spec--${index}`);
  const targets = names.map((name, index) => [
    name,
    { ...REAL, dependsOn: names.slice(index + 1, index + 2) },
  ]);
  const folder = workspace({
    'lifecycle.json': { wiring: 'direct', stages: { test: {} }, bindings: { 'spec--*': 'test' } },
    ...shop(Object.fromEntries(targets)),
  });
  expect(stepsOf(folder, 'shop')).toEqual(names.toReversed());
});

test('--json gives the steps as data', () => {
  const { steps, ...rest } = cliJson(wired(), 'explain', 'shop', 'build');
  expect(rest).toEqual({ code: 0, project: 'shop', excluded: false, unseen: [] });
  expect(steps[1]).toEqual({
    name: 'codegen',
    stage: 'build',
    role: 'bound',
    real: true,
    reasons: [{ waitsFor: 'build:_', source: { file: 'nx.json', line: expect.any(Number) } }],
  });
});

describe('--format mermaid', () => {
  test('draws the whole lifecycle, or the part that a project has', () => {
    const folder = workspace(UI);
    expect(explain(folder, '--format', 'mermaid')).toBe(`flowchart TD
  subgraph s0["build"]
    s0h0["build:pre<br/>runs codegen"]
    s0h1["build:run<br/>runs tsc"]
    s0h0 --> s0h1
  end
  subgraph s1["test"]
    s1h0["test<br/>runs jest"]
  end
  o0(["^build"]) -.-> s0
  s0 --> s1
`);
    const part = explain(folder, 'ui', 'build', '--format=mermaid');
    expect(part).toContain('s0h0["build:pre"]\n    s0h1["build:run<br/>runs tsc"]');
    expect(part).not.toContain('test');
  });

  test('keeps a name from being read as Mermaid or HTML', () => {
    const folder = workspace({ 'lifecycle.json': { stages: { 'é"]\n<b>`': {} }, bindings: {} } });
    expect(explain(folder, '--format', 'mermaid')).toContain('s0["é#34;#93;#10;#60;b#62;#96;"]');
    expect(explain(folder)).toContain('stage é"]\\u000a<b>`');
  });
});

test.each([
  ['shpo', 'There is no project `shpo`. Did you mean `shop`?'],
  ['shop biuld', 'There is no stage `biuld`. Did you mean `build`?'],
  ['build', '`build` is a stage. Name a project before it: `explain shop build`.'],
  ['--format mermiad', 'There is no format `mermiad`. Did you mean `mermaid`?'],
])('explain %s exits 2 with the nearest name', (args, message) => {
  const { code, stdout, stderr } = cli(workspace(UI), ['explain', ...args.split(' ')]);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toContain(message);
});

test('a bad lifecycle is reported as the check reports it', () => {
  const folder = workspace({ 'lifecycle.json': { ...LIFECYCLE, bindings: { tsc: 'biuld:run' } } });
  const { code, stderr } = cli(folder, ['explain', 'shop', 'build']);
  expect({ code, stderr }).toEqual({ code: 2, stderr: cli(folder, ['--check']).stderr });
});
