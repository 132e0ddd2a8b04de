import { readFileSync, writeFileSync } from 'node:fs';

// This fails unless `shop:build` has run.
const ids = [...readFileSync('out/shop.html', 'utf8').matchAll(/id="(\w+)"/g)];
writeFileSync('out/sitemap.txt', ids.map(([, id]) => `/shop.html#${id}\n`).join(''));
