import assert from 'node:assert';
import { readFileSync } from 'node:fs';

// This fails unless `shop:sitemap` has run.
assert.match(readFileSync('out/sitemap.txt', 'utf8'), /#tea/);
