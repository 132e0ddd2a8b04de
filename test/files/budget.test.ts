import { diskFiles } from '../../src/files/disk';
import { Folder } from '../../src/files/folder';
import { MatchBudget, MAX_STEPS } from '../../src/files/budget';
import { formatReader } from '../../src/formatting/formatter';
import { loadInputs } from '../../src/inputs/load-inputs';
import { runRules } from '../../src/plan/plan-workspace';
import { createContext } from '../../src/plan/rule-context';
import { readWorkspace } from '../../src/workspace/workspace';
import { cliJson } from '../support/cli';
import { LIFECYCLE, places, REAL, SHOP, workspace } from '../support/plan';
import type { Tree } from '../support/scratch';

const times = <T>(length: number, make: (index: number) => T) =>
  Array.from({ length }, (_, index) => make(index));

const LONG = 'a'.repeat(100);
const costly = (count: number) => times(count, (i) => `${'*a'.repeat(100)}*[z${i}]`);

test('an ignore file of long wildcard lines is refused, with one finding that names it', () => {
  const report = cliJson(
    workspace({
      '.gitignore': 'dist\n',
      'libs/.gitignore': costly(400).join('\n'),
      ...Object.fromEntries(times(50, (i) => [`libs/${LONG}${i}x/project.json`, {}])),
    }),
  );
  expect(report).toMatchObject({ code: 2, changedFiles: [] });
  expect(report.findings).toHaveLength(1);
  expect(places(report)).toEqual(['over-limit libs/.gitignore:1']);
});

test.each<[string, Tree]>([
  ['package.json', { 'package.json': { workspaces: costly(10) } }],
  ['pnpm-workspace.yaml', { 'pnpm-workspace.yaml': { packages: costly(10) } }],
  [
    '.prettierrc',
    { '.prettierrc': { overrides: [{ files: costly(10).map((glob) => `${glob}/*`) }] } },
  ],
  [
    '.editorconfig',
    {
      '.editorconfig': costly(10)
        .map((glob) => `[${glob}/*]\ntab_width=4\n`)
        .join(''),
    },
  ],
])('the patterns of %s draw on the same budget', (file, tree) => {
  const top = workspace({ ...tree, [`${LONG}/package.json`]: {} });
  const folder = new Folder(diskFiles(top), '', new MatchBudget(100_000));
  expect(() => {
    readWorkspace(folder);
    formatReader(folder)(`${LONG}/package.json`);
  }).toThrow(`${file}:1: Matching this file's patterns takes more work`);
});

const edge = (entry: unknown) => ({
  [SHOP]: { targets: { tsc: { ...REAL, dependsOn: [entry] }, [LONG]: REAL } },
});

test.each<[string, string, Tree]>([
  [
    'keys of defaults',
    'nx.json',
    { 'nx.json': { targetDefaults: { [costly(1)[0]]: {} } }, ...edge(LONG) },
  ],
  ['patterns of targets', SHOP, edge(costly(1)[0])],
  ['patterns of projects', SHOP, edge({ target: 'tsc', projects: costly(1) })],
  ['exclusions', 'lifecycle.json', { 'lifecycle.json': { ...LIFECYCLE, exclude: costly(1) } }],
])('so do %s', (_, file, tree) => {
  const top = workspace({ ...tree, [`${LONG}/project.json`]: {} });
  const folder = new Folder(diskFiles(top), '', new MatchBudget(20_000));
  expect(() => runRules(createContext(loadInputs(folder, {})))).toThrow(`${file}:1: Matching`);
});

test('400 usual lines take under a tenth of the budget for each 20,000 folders', () => {
  const kinds = [
    '*.ext#',
    'name#/',
    '/out#',
    '**/cache#/*',
    '[Bb]in#/',
    '.env#*',
    '[Dd]e*/',
    '*.c[co]',
  ];
  const lines = times(400, (i) => kinds[i < 360 ? i % 6 : i % 8].replace('#', String(i)));
  const top = workspace({
    '.gitignore': lines.join('\n'),
    ...Object.fromEntries(times(500, (i) => [`libs/feature-order-${i}/components/index.ts`, ''])),
  });
  const budget = new MatchBudget(MAX_STEPS / 10 / 20);
  expect(readWorkspace(new Folder(diskFiles(top), '', budget)).projects).toHaveLength(1);
});
