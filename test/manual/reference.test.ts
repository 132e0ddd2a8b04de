import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parse } from 'yaml';
import { FLAGS } from '../../src/cli/arguments';
import { FINDING_KINDS } from '../../src/plan/finding';
import { MANIFESTS } from '../../src/plugin/manifests';
import { run } from '../support/cli';
import { readText, REPOSITORY } from '../support/scratch';
import { MANUAL, PAGES, textOf } from './pages';

function section(page: string, heading: string) {
  const [, rest = ''] = textOf(page).split(`\n## ${heading}\n`);
  return rest.split('\n## ')[0]!;
}

/** The first two cells of each row that starts with code. */
function rowsUnder(page: string, heading: string) {
  const rows = section(page, heading).matchAll(/^\| `(.+?)` +\| (.*?) *\|/gm);
  return [...rows].map(([, name, second]) => [name!, second!]);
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

  test('list each finding under its kind, with a heading for each warning and hint', () => {
    const rows = (heading: string) => rowsUnder('docs/findings.md', heading).map(([id]) => id);
    const headings = (page: string) => textOf(page).match(/(?<=^### `).*(?=`$)/gm)!;
    const listed = Object.entries({
      drift: rows('Drift'),
      input: rows('Bad input'),
      order: rows('Broken order'),
      notice: rows('Notices'),
      warning: headings('docs/warnings.md'),
      hint: headings('docs/audit.md'),
    }).flatMap(([kind, ids]) => ids.map((id) => [id, kind]));
    expect(listed.toSorted()).toEqual(Object.entries(FINDING_KINDS).toSorted());
  });

  test('list each page', () => {
    const links = section('README.md', 'Manual').match(/docs\/[\w-]+\.md/g)!;
    expect(links.toSorted()).toEqual(MANUAL.toSorted());
  });
});

test('the samples name the executor and the generator that the package has', () => {
  const { executors } = MANIFESTS['nx/executors.json'] as { executors: object };
  const { generators } = MANIFESTS['nx/generators.json'] as { generators: object };
  const named = textOf('docs/cli.md').match(/(?<="nx-lifecycle-action:)\w+/g);
  expect(named).toEqual(Object.keys({ ...executors, ...generators }));
});

test('the demo passes the example, and shows a drift with its fix', () => {
  const { code, stdout } = run(REPOSITORY, process.execPath, ['scripts/demo.mjs']);
  expect(code).toBe(0);
  expect(stdout).toMatch(/is in sync[^]*\[missing-edge\][^]*\+.*"codegen"/);
});

test('every link leads to a file, and to a heading that it has', () => {
  const anchorsOf = (page: string) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading!
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const links = PAGES.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https:)([^#)]*)#?(.*?)\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );
  const broken = links.filter(
    ({ target, anchor }) =>
      !existsSync(join(REPOSITORY, target)) || (anchor && !anchorsOf(target).includes(anchor)),
  );
  expect(links).not.toEqual([]);
  expect(broken).toEqual([]);
});
