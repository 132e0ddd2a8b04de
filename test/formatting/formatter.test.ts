import { DEFAULT_FORMAT } from '../../src/jsonc/edit/format';
import { diskFiles } from '../../src/files/disk';
import { Folder } from '../../src/files/folder';
import { formatReader } from '../../src/formatting/formatter';
import { scratch, type Tree } from '../support/scratch';

function reader(tree: Tree, root = '') {
  return formatReader(new Folder(diskFiles(scratch(tree)), root));
}

function widths(tree: Tree, paths: string[], root = '') {
  return paths.map(reader(tree, root)).map(({ printWidth }) => printWidth);
}

test("without a config, Prettier's defaults hold, and package.json is expanded", () => {
  const formatOf = reader({});
  expect(formatOf('libs/a/project.json')).toEqual(DEFAULT_FORMAT);
  expect(formatOf('libs/a/package.json')).toEqual({ ...DEFAULT_FORMAT, expanded: true });
});

test('every option that shapes JSON is read', () => {
  const options = {
    printWidth: 90,
    tabWidth: 4,
    useTabs: true,
    endOfLine: 'crlf',
    bracketSpacing: false,
    objectWrap: 'collapse',
  };
  expect(reader({ '.prettierrc': { ...options, parser: 'jsonc' } })('package.json')).toEqual({
    ...options,
    expanded: false,
    trailingCommas: true,
    guessed: false,
  });
});

const CONFIG = {
  printWidth: 90,
  overrides: [{ files: ['nx.json'], options: { printWidth: 120 } }],
};
const YAML =
  'printWidth: 90\noverrides:\n  - files: nx.json\n    options:\n      printWidth: 120\n';
const LITERAL = `{
  printWidth: 90, // it's wide
  overrides: [{ files: ['nx.json', '**/*.md'], options: { printWidth: 120 } }],
}`;

test.each([
  ['package.json', { prettier: CONFIG }],
  ['package.yaml', `prettier: ${JSON.stringify(CONFIG)}`],
  ['.prettierrc', CONFIG],
  ['.prettierrc', YAML],
  ['.prettierrc.json', CONFIG],
  ['.prettierrc.yml', YAML],
  ['.prettierrc.json5', LITERAL],
])('%s is read, with its overrides', (name, content) => {
  expect(widths({ [name]: content }, ['project.json', 'nx.json'])).toEqual([90, 120]);
});

test.each([
  ['a shared config', { 'package.json': { prettier: '@shop/prettier-config' } }],
  ['a broken config', { '.prettierrc': '{ "printWidth": [' }],
  ['a config in TOML', { '.prettierrc.toml': 'printWidth = 90' }],
  ['a config in code', { 'prettier.config.js': "throw new Error('ran');" }],
])('%s leaves the width to be guessed', (_, tree) => {
  expect(reader(tree)('nx.json')).toEqual({ ...DEFAULT_FORMAT, guessed: true });
});

test('options of the wrong type are passed over', () => {
  const config = { printWidth: 'wide', tabWidth: -1, overrides: [null, { files: 1, options: 2 }] };
  expect(reader({ '.prettierrc': config })('nx.json')).toEqual(DEFAULT_FORMAT);
});

test('the nearest config holds alone, and a package.json without one is passed over', () => {
  const tree = {
    'package.json': { prettier: { printWidth: 90 } },
    '.prettierrc': { printWidth: 70 },
    'a/.prettierrc': '',
    'b/package.json': { devDependencies: { prettier: '3' } },
    'c/package.json': '{ "prettier": ',
  };
  expect(widths(tree, ['nx.json', 'a/deep/x.json', 'b/x.json', 'c/x.json'])).toEqual([
    90, 80, 90, 90,
  ]);
});

test("overrides match by name, or by the path from the config's folder, and the last wins", () => {
  const overrides = [
    { files: '*.{json,md}', excludeFiles: 'old/**', options: { printWidth: 90 } },
    { files: './ui/*.json', options: { printWidth: 120 } },
  ];
  const paths = ['libs/a/b/x.json', 'libs/old/x.json', 'libs/ui/x.json', 'ui/x.json'];
  expect(widths({ 'libs/.prettierrc': { overrides } }, paths)).toEqual([90, 80, 120, 80]);
});

describe('.editorconfig', () => {
  test('gives indentation, width and line ends', () => {
    const text =
      '# all\r\n[*]\r\nindent_style = Tab\r\nindent_size=4\r\nend_of_line = crlf\r\nmax_line_length = off';
    expect(reader({ '.editorconfig': text })('nx.json')).toEqual({
      ...DEFAULT_FORMAT,
      useTabs: true,
      tabWidth: 4,
      endOfLine: 'crlf',
      printWidth: Infinity,
    });
  });

  test('later sections and nearer files win, up to a root', () => {
    const tree = {
      '.editorconfig':
        '[*.{js,json}]\nmax_line_length = 90\n[/libs/**.json]\nmax_line_length = 100\n[*.md]\nmax_line_length = 1',
      'libs/b/.editorconfig': '[x.json]\nmax_line_length = unset',
      'libs/c/.editorconfig': 'root = true',
      'libs/d/.editorconfig': '[*]\nindent_size = 4',
    };
    const paths = ['a/x.json', 'libs/x.json', 'libs/b/x.json', 'libs/c/x.json', 'libs/d/x.json'];
    expect(widths(tree, paths)).toEqual([90, 100, 80, 80, 100]);
  });

  test("gives way to Prettier's config, option by option", () => {
    const tree = {
      '.editorconfig': '[*]\nmax_line_length = 90\nindent_size = 4',
      '.prettierrc': { printWidth: 100 },
    };
    expect(reader(tree)('nx.json')).toMatchObject({ printWidth: 100, tabWidth: 4 });
  });
});

test('configs above the workspace count, up to the top of the repository', () => {
  const tree = {
    '.editorconfig': '[*]\ntab_width = 8',
    'repo/.git/HEAD': '',
    'repo/.prettierrc': { overrides: [{ files: 'web/app/*.json', options: { printWidth: 120 } }] },
    'repo/web/.editorconfig': '[app/nx.json]\nindent_style = tab',
    'repo/web/app/nx.json': {},
  };
  expect(reader(tree, 'repo/web/app')('nx.json')).toEqual({
    ...DEFAULT_FORMAT,
    printWidth: 120,
    useTabs: true,
  });
});
