import { REAL, SHOP, shop, wired } from '../support/plan';
import { readText } from '../support/scratch';

const [BIG, NEXT] = ['12345678901234567890', '12345678901234567891'];

test('numbers that are copied from the file in `extends` keep their digits', () => {
  const folder = wired({
    'nx.json': { extends: './base.json' },
    'base.json': `{ "targetDefaults": {
      "tsc": { "options": { "seed": ${BIG}, "list": [1.0, 1, 1e999, -0] }, "rank": 2.50 },
      "lint": { "options": { "seed": ${NEXT} } }
    } }`,
  });
  const [copied] = readText(folder, 'nx.json').split('__lifecycle');
  const numbers = copied.match(/-?\d[\d.e]*/g);
  expect(numbers).toEqual([BIG, '1.0', '1', '1e999', '-0', '2.50', NEXT]);
});

test("so do those of a glob's default, in its copy and on a target", () => {
  const folder = wired({
    'nx.json': `{ "targetDefaults": {
      "ts*": { "options": { "seed": ${BIG} } },
      "bui*": { "options": { "seed": ${NEXT} } }
    } }`,
    ...shop({ build: REAL }),
  });
  expect(readText(folder, 'nx.json').match(/\d{20}/g)).toEqual([BIG, NEXT, BIG]);
  expect(readText(folder, SHOP)).toContain(NEXT);
});
