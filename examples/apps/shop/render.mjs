import { readFileSync, writeFileSync } from 'node:fs';

// This fails unless `prices:codegen` has run.
const prices = JSON.parse(readFileSync('out/prices.json', 'utf8'));
const items = Object.entries(prices).map(([name, price]) => `<li>${name}: ${price}</li>`);
writeFileSync('out/shop.html', `<ul>${items.join('')}</ul>\n`);
