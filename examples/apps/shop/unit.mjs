import assert from 'node:assert';
import { readFileSync } from 'node:fs';

// This fails unless `shop:render` has run.
assert.match(readFileSync('out/shop.html', 'utf8'), /tea: 3/);
