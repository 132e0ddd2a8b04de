import { LIFECYCLE, plan, REAL, workspace } from '../support/plan';
import { readText } from '../support/scratch';

/** Each finding with this id, and the text of its line. */
function found(id: string, more: object) {
  const folder = workspace({
    'lifecycle.json': { ...LIFECYCLE, ...more },
    'libs/ui/project.json': { name: 'ui', targets: { tsc: REAL } },
  });
  const lines = readText(folder, 'lifecycle.json').split('\n');
  return plan(folder)
    .findings.filter((finding) => finding.id === id)
    .map(({ line, message }) => [lines[line - 1].trim(), message]);
}

test.each([
  ['unused-bindings', 'There is no warning `unused-bindings`. Did you mean `unused-binding`?'],
  ['cycle', '`cycle` is an error, and only a warning can be listed in `failOnWarnings`.'],
  ['odd-one-out', '`odd-one-out` is a hint, and only a warning can be listed in `failOnWarnings`.'],
  ['slow-edges', '`slow-edges` is in both `failOnWarnings` and `ignoreWarnings`. Keep it in one.'],
])('`failOnWarnings` refuses %s at its line', (id, message) => {
  const more = { ignoreWarnings: ['slow-edges'], failOnWarnings: ['unused-binding', id] };
  expect(found('invalid-lifecycle', more)).toEqual([[`"${id}"`, message]]);
});

test("a binding's `exclude` that leaves nothing alone gets a warning", () => {
  const jest = { hook: 'test', exclude: ['shop', 'ui', 'shpo'] };
  expect(found('unused-exclude', { bindings: { ...LIFECYCLE.bindings, jest } })).toEqual([
    ['"ui",', '`ui` in the `exclude` of `jest` matches no project that has this target.'],
    ['"shpo"', '`shpo` in the `exclude` of `jest` matches no project.'],
  ]);
});
