// Remembers which sources gave which bundle, by content, so that a fresh one is not built again.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const repository = join(import.meta.dirname, '..', '..');
const STAMPS = join(repository, 'node_modules', '.cache', 'bundles');
const SOURCES = ['src', 'scripts/bundle.mjs', 'package.json', 'package-lock.json', 'tsconfig.json'];

function hashOf(path) {
  if (!existsSync(path)) return 'missing';
  const content = statSync(path).isDirectory()
    ? readdirSync(path)
        .sort()
        .map((name) => `${name} ${hashOf(join(path, name))}`)
        .join('\n')
    : readFileSync(path);
  return createHash('sha256').update(content).digest('hex');
}

export function sourcesHash() {
  return SOURCES.map((path) => hashOf(join(repository, path))).join();
}

function stampOf(sources, outputs) {
  return [sources, ...outputs.map(hashOf)].join('\n');
}

/** Whether `outputs` hold what these sources gave, wherever that was written. */
export function isFresh(name, sources, outputs) {
  const stamp = join(STAMPS, name);
  return existsSync(stamp) && readFileSync(stamp, 'utf8') === stampOf(sources, outputs);
}

export function recordFresh(name, sources, outputs) {
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(join(STAMPS, name), stampOf(sources, outputs));
}
