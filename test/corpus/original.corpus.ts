import { parse } from 'jsonc-parser';
import { cliJson, writeWiring } from '../support/cli';
import { readText, scratch, snapshot } from '../support/scratch';
import { bundles } from './bundles';

/** The value with each `dependsOn` as a set. */
function comparable(value: unknown) {
  const sorted = (key: string, item: unknown) =>
    key === 'dependsOn' && Array.isArray(item)
      ? item.map((edge) => JSON.stringify(edge)).sort()
      : item;
  return JSON.parse(JSON.stringify(value, sorted));
}

test.each(bundles('original'))(
  "$name gives the original's files and values",
  ({ files, expected }) => {
    const folder = scratch(files);
    const before = snapshot(folder);
    const paths = Object.keys(expected).sort();
    expect(cliJson(folder, '--check').code).toBe(paths.length > 0 ? 1 : 0);

    writeWiring(folder);

    const changed = Object.entries(snapshot(folder)).filter(
      ([path, text]) => text !== before[path],
    );
    expect(changed.map(([path]) => path).sort()).toEqual(paths);
    for (const path of paths) {
      expect(comparable(parse(readText(folder, path)))).toEqual(comparable(expected[path]));
    }
  },
);
