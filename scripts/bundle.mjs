// Usage: node scripts/bundle.mjs [--out DIR] [BUNDLE…]
import ncc from '@vercel/ncc';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { compileFunction } from 'node:vm';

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

function build(entry) {
  return ncc(join(repository, entry), {
    cache: false,
    license: 'licenses.txt',
    minify: true,
    quiet: true,
    transpileOnly: true,
  });
}

const names = positionals.length > 0 ? positionals : Object.keys(BUNDLES);
for (const name of names) {
  const { code, assets } = await build(BUNDLES[name]);
  const folder = resolve(values.out, name);
  rmSync(folder, { recursive: true, force: true });
  write(join(folder, 'index.js'), code);
  for (const [file, { source }] of Object.entries(assets)) write(join(folder, file), source);
}

if (names.includes('nx')) {
  const module = { exports: {} };
  const { code } = await build('src/nx/manifests.ts');
  compileFunction(code, ['module', '__dirname'])(module, repository);
  for (const [file, value] of Object.entries(module.exports.MANIFESTS)) {
    write(resolve(values.out, file), `${JSON.stringify(value, null, 2)}\n`);
  }
}
