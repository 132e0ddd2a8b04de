import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const SOURCE_FILES = 10;

export function lifecycleWith(...extraHooks) {
  return {
    stages: {
      build: { hooks: ['pre', 'run', ...extraHooks], dependsOn: ['^build'] },
      test: { dependsOn: ['build'] },
    },
    bindings: { codegen: 'build:pre', tsc: 'build:run', jest: 'test' },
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

/** Makes a workspace that is not wired yet. `install` holds the Nx that it uses. */
export function makeWorkspace(folder, kind, size, install) {
  mkdirSync(join(folder, '.git'), { recursive: true });
  symlinkSync(join(install.folder, 'node_modules'), join(folder, 'node_modules'), 'junction');
  write(folder, '.gitignore', 'node_modules\n.nx\n');
  write(folder, 'nx.json', {});
  write(folder, 'lifecycle.json', lifecycleWith());
  write(folder, 'package.json', {
    name: 'root',
    ...(kind === 'package.json' && { workspaces: ['libs/*/*'] }),
    devDependencies: { nx: install.version },
  });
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
