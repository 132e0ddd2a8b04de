import { cli, cliJson, writeWiring } from '../support/cli';
import { REAL, SHOP } from '../support/plan';
import {
  git,
  readJson,
  readText,
  scratch,
  snapshot,
  valuesIn,
  writeTree,
} from '../support/scratch';

const TARGETS = { codegen: REAL, schema: REAL, icons: REAL, tsc: { ...REAL, dependsOn: [] } };
const stages = { make: { hooks: ['pre', 'run'] } };

function lifecycleOf(wiring: string, first = {}, last = {}) {
  return { wiring, stages, bindings: { ...first, codegen: 'make:pre', tsc: 'make:run', ...last } };
}

function edit(folder: string, path: string, from: string | RegExp, to: string) {
  writeTree(folder, { [path]: readText(folder, path).replace(from, to) });
}

/** Each branch binds a target, writes, and makes its own edit. The merge is left to be resolved. */
function merge(wiring: string, edits: ((folder: string) => void)[] = [], style = 'merge') {
  const folder = scratch({
    'nx.json': {
      parallel: 1,
      defaultBase: 'main',
      useDaemonProcess: true,
      targetDefaults: { lint: {} },
    },
    'lifecycle.json': lifecycleOf(wiring),
    [SHOP]: { name: 'shop', sourceRoot: 'src', targets: TARGETS },
    'libs/ui/project.json': { targets: { ...TARGETS, tsc: REAL } },
  });
  git(folder, 'init');
  const commit = () => [git(folder, 'add', '--all'), git(folder, 'commit', '-m', 'change')];
  writeWiring(folder);
  commit();
  const lifecycles = [
    lifecycleOf(wiring, { schema: 'make:pre' }),
    lifecycleOf(wiring, {}, { icons: 'make:pre' }),
  ];
  for (const [index, lifecycle] of lifecycles.entries()) {
    git(folder, 'switch', '-c', `branch-${index}`, 'main');
    writeTree(folder, { 'lifecycle.json': lifecycle });
    writeWiring(folder);
    edits[index]?.(folder);
    commit();
  }
  try {
    git(folder, '-c', `merge.conflictStyle=${style}`, 'merge', 'branch-0');
  } catch {
    // Git exits with 1 on a conflict.
  }
  return folder;
}

test.each([
  ['direct', 'merge'],
  ['direct', 'diff3'],
])(
  "one write resolves the %s wiring's conflicts in the %s style, and keeps other edits",
  (wiring, style) => {
    const edits = [
      (folder: string) => edit(folder, 'nx.json', '"parallel": 1,', '// why\n  "parallel": 2,'),
      (folder: string) => edit(folder, SHOP, '"src"', '"source"'),
    ];
    const folder = merge(wiring, edits, style);
    const check = cliJson(folder, '--check');
    expect(check.code).toBe(1);
    expect(check.findings.map(({ id, file }) => `${id} ${file}`)).toEqual([
      'merge-conflict nx.json',
      `merge-conflict ${SHOP}`,
    ]);

    expect(writeWiring(folder).changedFiles).toEqual(['nx.json', SHOP]);
    expect(readText(folder, 'nx.json')).toContain('// why\n  "parallel": 2,');
    const { sourceRoot, targets } = readJson(folder, SHOP);
    expect([sourceRoot, targets.tsc.dependsOn.sort()]).toEqual([
      'source',
      ['codegen', 'icons', 'schema'],
    ]);

    writeTree(folder, { 'lifecycle.json': { wiring, stages: {}, bindings: {} } });
    writeWiring(folder);
    expect(valuesIn(folder)).toMatchObject({
      'nx.json': { parallel: 2 },
      [SHOP]: { targets: TARGETS },
    });
    expect(valuesIn(folder)['nx.json'].targetDefaults).toEqual({ lint: {} });
  },
);

test("one write resolves the chain's conflicts", () => {
  const folder = merge('chain');
  expect(readText(folder, 'nx.json')).toContain('<<<<<<<');
  writeWiring(folder);
  expect(readJson(folder, 'nx.json').targetDefaults['make:pre'].dependsOn).toEqual(
    expect.arrayContaining(['schema', 'icons']),
  );
});

test.each([
  ['an edge of the user', '"mine", '],
  ['a comment', '/* why */ '],
])('a conflict that also holds %s stays an error, and nothing is written', (_, text) => {
  const folder = merge('direct', [(one) => edit(one, SHOP, '"dependsOn": [', `$&${text}`)]);
  const files = snapshot(folder);
  expect(cliJson(folder)).toMatchObject({
    code: 2,
    findings: [{ id: 'invalid-json', file: SHOP }],
  });
  expect(snapshot(folder)).toEqual(files);
});

test('a conflict in the lifecycle is the only one that is reported', () => {
  const edits = ['"a"', '"b"'].map(
    (hook) => (folder: string) => edit(folder, 'lifecycle.json', '"pre"', `${hook}, "pre"`),
  );
  const { code, stderr } = cli(merge('direct', edits));
  expect(stderr.match(/\S+\.json:/g)).toEqual(['lifecycle.json:']);
  expect(code).toBe(2);
});
