import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { INSTALL, NX_VERSION } from './measure.mjs';

const SOURCE_FILES = 10;
const LOCK_BYTES = 5 * 1024 * 1024;

/** Nx 22.7 changed a rule, so the check has to read the lock file for this range. */
const NX_RANGE = '^22.0.0';

export function lifecycleOf(wiring, { withNewStep = false } = {}) {
  return {
    wiring,
    stages: {
      build: { hooks: ['pre', 'run', ...(withNewStep ? ['post'] : [])], dependsOn: ['^build'] },
      test: { dependsOn: ['build'] },
    },
    bindings: {
      codegen: 'build:pre',
      tsc: 'build:run',
      ...(withNewStep && { lint: 'build:post' }),
      jest: 'test',
    },
  };
}

export function write(folder, path, content) {
  const text = typeof content === 'string' ? content : `${JSON.stringify(content, null, 2)}\n`;
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

/** Every tenth project has a `dependsOn` of its own, and every fifth a code generator. */
const KINDS = {
  'project.json': (name, index, dependency) => ({
    'project.json': {
      name,
      implicitDependencies: dependency ? [dependency] : [],
      targets: {
        ...(index % 5 === 0 && { codegen: { command: 'node codegen.js' } }),
        tsc: { command: 'tsc -b', ...(index % 10 === 0 && { dependsOn: ['^tsc'] }) },
        jest: { command: 'jest' },
        lint: { command: 'eslint .' },
      },
    },
  }),
  'package.json': (name, index, dependency) => ({
    'package.json': {
      name,
      version: '1.0.0',
      scripts: {
        ...(index % 5 === 0 && { codegen: 'node codegen.js' }),
        tsc: 'tsc -b',
        jest: 'jest',
        lint: 'eslint .',
      },
      dependencies: dependency ? { [dependency]: '*' } : {},
      ...(index % 10 === 0 && { nx: { targets: { tsc: { dependsOn: ['^tsc'] } } } }),
    },
    '.gitignore': `dist/\ncoverage/\n*.log\n/out-${index}/\n`,
  }),
};

/** The lock file of the Nx install, with made-up packages ahead of `nx`. */
function largeLockFile() {
  const lock = JSON.parse(readFileSync(join(INSTALL, 'package-lock.json'), 'utf8'));
  const { '': root, ...installed } = lock.packages;
  const packages = { '': root };
  const wrapper = JSON.stringify({ packages: {} }, null, 2);
  for (let index = 0, bytes = 0; bytes < LOCK_BYTES; index++) {
    const key = `node_modules/filler-${index}`;
    packages[key] = { ...installed['node_modules/semver'], description: 'filler '.repeat(30) };
    bytes +=
      JSON.stringify({ packages: { [key]: packages[key] } }, null, 2).length - wrapper.length;
  }
  return { ...lock, packages: { ...packages, ...installed } };
}

/** A repository with Nx installed. */
export function makeRoot(folder, manifest) {
  mkdirSync(join(folder, '.git'), { recursive: true });
  symlinkSync(join(INSTALL, 'node_modules'), join(folder, 'node_modules'), 'junction');
  write(folder, '.gitignore', 'node_modules\n.nx\n');
  write(folder, 'package.json', { name: 'root', ...manifest });
}

/** Makes a workspace that is not wired yet. */
export function makeWorkspace(folder, wiring, kind, size) {
  makeRoot(folder, {
    ...(kind === 'package.json' && { workspaces: ['libs/*/*'] }),
    devDependencies: { nx: NX_RANGE },
  });
  write(folder, 'package-lock.json', largeLockFile());
  write(folder, 'nx.json', {});
  write(folder, 'lifecycle.json', lifecycleOf(wiring));
  for (let index = 0; index < size; index++) {
    const root = join(folder, `libs/group-${Math.floor(index / 50)}/lib-${index}`);
    const dependency = index > 0 ? `lib-${Math.floor((index - 1) / 2)}` : undefined;
    const files = KINDS[kind](`lib-${index}`, index, dependency);
    for (const [path, content] of Object.entries(files)) write(root, path, content);
    for (let file = 0; file < SOURCE_FILES; file++) {
      write(root, `src/file-${file}.ts`, `export const value${file} = ${index};\n`);
    }
  }
}

/** Projects whose targets each set a list of their own, and are all bound behind `codegen`. */
export function makeOverrides(folder, projects, lists) {
  const names = Array.from({ length: lists }, (_, index) => `task-${index}`);
  makeRoot(folder, { devDependencies: { nx: NX_VERSION } });
  write(folder, 'nx.json', {});
  write(folder, 'lifecycle.json', {
    wiring: 'direct',
    stages: { generate: {}, work: { dependsOn: ['generate'] } },
    bindings: { codegen: 'generate', 'task-*': 'work' },
  });
  const targets = {
    codegen: { command: 'node codegen.js' },
    seed: { command: 'node seed.js' },
    ...Object.fromEntries(names.map((name) => [name, { command: 'tsc', dependsOn: ['seed'] }])),
  };
  for (let index = 0; index < projects; index++) {
    write(folder, `libs/lib-${index}/project.json`, { name: `lib-${index}`, targets });
  }
}
