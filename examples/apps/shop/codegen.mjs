import { readFileSync, writeFileSync } from 'node:fs';

// This fails unless `prices:build` has run.
const prices = JSON.parse(readFileSync('out/prices.json', 'utf8'));
const items = Object.entries(prices).map(
  ([name, price]) => `<li id="${name}">${name}: ${price}</li>`,
);
writeFileSync('out/items.html', items.join(''));
