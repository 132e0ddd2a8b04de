import { readFileSync, writeFileSync } from 'node:fs';

// This fails unless `shop:codegen` has run.
writeFileSync('out/shop.html', `<ul>${readFileSync('out/items.html', 'utf8')}</ul>\n`);
