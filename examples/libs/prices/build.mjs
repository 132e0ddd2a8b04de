import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';

const rows = readFileSync('libs/prices/prices.csv', 'utf8').trim().split('\n');
const prices = Object.fromEntries(rows.map((row) => row.split(',')));
mkdirSync('out', { recursive: true });
writeFileSync('out/prices.json', JSON.stringify(prices));
