import fc from 'fast-check';
import * as jsoncParser from 'jsonc-parser';
import type { Json } from '../../src/jsonc/value';
import { dice, writeByHand, writeWildly } from '../jsonc/documents';
import { wire } from '../support/plan';
import { randomWorkspace } from '../support/random-workspace';
import { runs } from '../support/runs';
import { scratch, snapshot, type Tree, writeTree } from '../support/scratch';

const styles = fc.constantFrom<(value: Json, rolls: number[]) => string>(
  writeWildly,
  (value, rolls) => writeByHand(value, rolls, true),
  (value) => JSON.stringify(value, null, '\t').replaceAll('\n', '\r\n'),
);

const workspaces = fc
  .constantFrom(19.8, 22.7, 23.0, 23.1, 23.3, 24.0)
  .chain((release) => fc.tuple(fc.constant(release), randomWorkspace(release, 3)));

function mapJson<T>(tree: Tree, change: (content: never) => T) {
  return Object.fromEntries(
    Object.entries(tree)
      .filter(([path]) => path.endsWith('.json'))
      .map(([path, content]) => [path, change(content as never)]),
  );
}

// The parser that Nx uses, so that ours is not its own judge.
const valuesIn = (folder: string) =>
  mapJson(snapshot(folder), (text: string) => jsoncParser.parse(text.slice(text.search(/[\s/{]/))));

const commentsIn = (folder: string) =>
  mapJson(snapshot(folder), (text: string) => text.match(/note \d+\./g)?.sort());

test('in any style, a plan gives the same values, keeps every comment, and leaves nothing to do', () => {
  fc.assert(
    fc.property(workspaces, styles, dice, ([release, { tree, lifecycle, later }], style, rolls) => {
      const values = mapJson(
        {
          ...tree,
          'package.json': {
            workspaces: ['packages/*'],
            devDependencies: { nx: release.toFixed(1) },
          },
        },
        (value) => JSON.parse(JSON.stringify(value)),
      );
      const plain = scratch(values);
      const styled = scratch(mapJson(values, (value) => style(value, rolls)));
      const comments = commentsIn(styled);

      for (const step of [lifecycle, later, { stages: {}, bindings: {} }]) {
        for (const folder of [plain, styled]) {
          writeTree(folder, { 'lifecycle.json': step });
          wire(folder);
        }
        expect(valuesIn(styled)).toEqual(valuesIn(plain));
        expect(commentsIn(styled)).toEqual(comments);
      }
      expect(JSON.stringify(valuesIn(styled))).not.toMatch(/__lifecycle|:_"/);
    }),
    // Shrinking a whole workspace takes minutes.
    { ...runs(20), endOnFailure: true },
  );
});
