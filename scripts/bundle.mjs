// Usage: node scripts/bundle.mjs [--out DIR] [BUNDLE…]
import ncc from '@vercel/ncc';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

const repository = join(import.meta.dirname, '..');

const BUNDLES = {
  action: 'src/action/main.ts',
  cli: 'src/cli/main.ts',
  graph: 'src/nx/print-graph.ts',
  nx: 'src/nx/plugin.ts',
};

const { values, positionals } = parseArgs({
  options: { out: { type: 'string', default: join(repository, 'dist') } },
  allowPositionals: true,
});

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode: String(content).startsWith('#!') ? 0o755 : 0o644 });
}

for (const name of positionals.length > 0 ? positionals : Object.keys(BUNDLES)) {
  const { code, assets } = await ncc(join(repository, BUNDLES[name]), {
    cache: false,
    license: 'licenses.txt',
    minify: true,
    quiet: true,
    transpileOnly: true,
  });
  const folder = resolve(values.out, name);
  rmSync(folder, { recursive: true, force: true });
  write(join(folder, 'index.js'), code);
  for (const [file, { source }] of Object.entries(assets)) write(join(folder, file), source);
}
