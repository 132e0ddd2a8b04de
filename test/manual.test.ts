import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { FLAGS } from '../src/cli/arguments';
import { FINDING_KINDS } from '../src/plan/finding';
import { MANIFESTS } from '../src/plugin/manifests';
import { cli, cliJson, run } from './support/cli';
import { readText, REPOSITORY, scratch, snapshot, writeTree } from './support/scratch';

const PAGES = readdirSync(join(REPOSITORY, 'docs')).map((name) => `docs/${name}`);
const EXAMPLE = join(REPOSITORY, 'examples');

function section(page: string, heading: string) {
  const [, rest = ''] = readText(REPOSITORY, page).split(`\n## ${heading}\n`);
  return rest.split('\n## ')[0]!;
}

/** The first two cells of each row that starts with code. */
function rowsUnder(page: string, heading: string) {
  const rows = section(page, heading).matchAll(/^\| `(.+?)` +\| (.*?) *\|/gm);
  return [...rows].map(([, name, second]) => [name!, second!]);
}

function firstFence(text: string, language: string) {
  return text.split(`\`\`\`${language}\n`)[1]!.split('```')[0]!;
}

describe('the tables', () => {
  const action = parse(readText(REPOSITORY, 'action.yml'));

  test('list each input with its default', () => {
    const inputs = Object.entries<{ default?: string }>(action.inputs);
    expect(rowsUnder('docs/action.md', 'Inputs')).toEqual(
      inputs.map(([name, input]) => [name, input.default ? `\`${input.default}\`` : 'none']),
    );
  });

  test('list each output', () => {
    const rows = rowsUnder('docs/action.md', 'Outputs');
    expect(rows.map(([name]) => name)).toEqual(Object.keys(action.outputs));
  });

  test('list each flag with its other spellings', () => {
    const spell = (name: string) => `\`${name.length > 1 ? '--' : '-'}${name}\``;
    const flags = Object.entries<{ aliases?: readonly string[]; type: string }>(FLAGS);
    expect(rowsUnder('docs/cli.md', 'Flags')).toEqual(
      flags.map(([name, { aliases = [] }]) => [`--${name}`, aliases.map(spell).join(', ')]),
    );
  });

  test("list each of the executor's options", () => {
    const cells = section('docs/cli.md', 'The executor').match(/^\| `.+?` +\|/gm)!;
    const { properties } = MANIFESTS['nx/executor.schema.json'] as { properties: object };
    expect(cells.join().match(/\w+/g)).toEqual(Object.keys(properties));
  });

  test('list each finding under its kind', () => {
    const headings = {
      drift: 'Drift',
      input: 'Bad input',
      order: 'Broken order',
      warning: 'Warnings',
      notice: 'Notices',
    };
    const listed = Object.entries(headings).flatMap(([kind, heading]) =>
      rowsUnder('docs/findings.md', heading).map(([id]) => [id, kind]),
    );
    expect(listed).toEqual(Object.entries(FINDING_KINDS));
  });

  test('list each page', () => {
    const links = section('README.md', 'Manual').match(/docs\/\w+\.md/g)!;
    expect(links.toSorted()).toEqual(PAGES.toSorted());
  });
});

describe('the samples are what the product prints', () => {
  test("the README's report", () => {
    const demo = run(REPOSITORY, process.execPath, ['scripts/demo.mjs']);
    expect(demo.code).toBe(0);
    for (const part of firstFence(readText(REPOSITORY, 'README.md'), 'text').split('\n\n')) {
      expect(demo.stdout).toContain(part);
    }
  });

  test('the JSON report', () => {
    const folder = scratch(snapshot(EXAMPLE));
    const path = 'apps/shop/project.json';
    const drifted = readText(folder, path).replace('"build": {\n', '$&"dependsOn": ["^build"],\n');
    writeTree(folder, { [path]: drifted });
    const shown = JSON.parse(firstFence(section('docs/cli.md', 'JSON'), 'json'));
    expect(cliJson(folder, '--check')).toEqual({ code: 1, ...shown });
  });

  test('explain', () => {
    const [call, ...lines] = firstFence(section('docs/cli.md', 'explain'), 'text').split('\n');
    expect(cli(EXAMPLE, call!.split(' ').slice(2)).stdout).toBe(lines.join('\n'));
  });
});

test('every link leads to a file, and to a heading that it has', () => {
  const anchorsOf = (page: string) =>
    [...readText(REPOSITORY, page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading!
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = ['README.md', ...PAGES].flatMap((page) =>
    [...readText(REPOSITORY, page).matchAll(/\]\((?!https:)([^#)]*)#?(.*?)\)/g)].map(
      ([, path, anchor]) => ({ page, target: path ? join(dirname(page), path) : page, anchor }),
    ),
  );
  const broken = links.filter(
    ({ target, anchor }) =>
      !existsSync(join(REPOSITORY, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(links).not.toEqual([]);
  expect(broken).toEqual([]);
});
