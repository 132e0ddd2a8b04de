// Usage: node scripts/bundle.mjs [--out DIR] [--if-stale] [BUNDLE…]
import ncc from '@vercel/ncc';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { compileFunction } from 'node:vm';
import { minify } from 'terser';
import { isFresh, recordFresh, sourcesHash } from './bundle/freshness.mjs';

const repository = join(import.meta.dirname, '..');

const BUNDLES = {
  action: 'src/action/main.ts',
  cli: 'src/cli/main.ts',
  graph: 'src/ask-nx/print-graph.ts',
  nx: 'src/plugin/main.ts',
};

const { values, positionals } = parseArgs({
  options: {
    out: { type: 'string', default: join(repository, 'dist') },
    'if-stale': { type: 'boolean' },
  },
  allowPositionals: true,
});

function write(path, content) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content, { mode: String(content).startsWith('#!') ? 0o755 : 0o644 });
}

function build(entry, externals = {}) {
  const options = { cache: false, license: 'licenses.txt', quiet: true, transpileOnly: true };
  return ncc(resolve(repository, entry), { ...options, externals });
}

/**
 * V8 scans a function once to skip it and again to run it, unless it is a `function` in parentheses.
 * The wrappers around ncc's modules all run at the start. Terser keeps the parentheses only around
 * a call or an argument, hence the `Object(…)`, which returns the function itself.
 */
function compileEagerly(code) {
  return code
    .replace('/******/ (() => { // webpackBootstrap', '(function () {')
    .replace(/^\/\*{3}\/ \(\(([\w, ]*)\) => \{$/gm, 'Object(function ($1) {');
}

/** ncc's own minifier keeps unused code, which Node would have to scan at every start. */
async function shrink(source) {
  const compress = { defaults: false, dead_code: true, side_effects: true, unused: true };
  const options = { compress, keep_classnames: true, format: { wrap_func_args: true } };
  return (await minify(compileEagerly(String(source)), options)).code;
}

async function bundle(entry, folder, externals) {
  const { code, assets } = await build(entry, externals);
  for (const [file, { source }] of Object.entries({ ...assets, 'index.js': { source: code } })) {
    write(join(folder, file), file.endsWith('.js') ? await shrink(source) : source);
  }
}

/** The plugin's manifests and the lifecycle's JSON Schema. */
async function writeManifests() {
  const module = { exports: {} };
  const { code } = await build('src/plugin/manifests.ts');
  compileFunction(code, ['module', '__dirname'])(module, repository);
  for (const [file, value] of Object.entries(module.exports.MANIFESTS)) {
    write(resolve(values.out, file), `${JSON.stringify(value, null, 2)}\n`);
  }
}

function outputsOf(name) {
  const folder = resolve(values.out, name);
  return name === 'nx' ? [folder, resolve(values.out, 'lifecycle.schema.json')] : [folder];
}

async function makeBundle(name, sources) {
  const folder = resolve(values.out, name);
  rmSync(folder, { recursive: true, force: true });
  // The YAML parser is as large as the rest of the CLI, and only some workspaces need it.
  const splitsYaml = name === 'cli';
  await bundle(BUNDLES[name], folder, splitsYaml ? { yaml: './yaml/index.js' } : {});
  if (splitsYaml)
    await bundle(createRequire(import.meta.url).resolve('yaml'), join(folder, 'yaml'));
  if (name === 'nx') await writeManifests();
  recordFresh(name, sources, outputsOf(name));
}

/** ncc and terser use one core, so each bundle gets a process. The largest, the action, starts first. */
async function makeInParallel(names) {
  const queue = names.values();
  async function work() {
    for (const name of queue) {
      const [code] = await once(fork(import.meta.filename, ['--out', values.out, name]), 'exit');
      if (code !== 0) process.exitCode = 1;
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

const sources = sourcesHash();
const names = (positionals.length > 0 ? positionals : Object.keys(BUNDLES)).filter(
  (name) => !values['if-stale'] || !isFresh(name, sources, outputsOf(name)),
);
await (names.length === 1 ? makeBundle(names[0], sources) : makeInParallel(names));
