import type { Plan } from '../../src/plan/plan';
import { readJson, type Tree, writeTree } from './scratch';

/** `app` depends on `lib`. Each script of `lib` fails, and each of `app` leaves a file of its name. */
export function lernaFiles(scripts: string[]): Tree {
  const running = (command: (name: string) => string) =>
    Object.fromEntries(scripts.map((name) => [name, command(name)]));
  return {
    '.gitignore': 'node_modules\n*.ran\n',
    'package.json': {
      name: 'root',
      workspaces: ['packages/*'],
      devDependencies: { nx: '22.7.12' },
    },
    'lerna.json': { version: '1.0.0' },
    'nx.json': {},
    'packages/lib/package.json': {
      name: 'lib',
      version: '1.0.0',
      scripts: running(() => 'exit 1'),
    },
    'packages/app/package.json': {
      name: 'app',
      version: '1.0.0',
      dependencies: { lib: '1.0.0' },
      scripts: { ...running((name) => `echo > ${name}.ran`), codegen: 'echo' },
    },
    'lifecycle.json': {
      wiring: 'direct',
      stages: { make: { hooks: ['pre', 'run'] } },
      bindings: { codegen: 'make:pre', build: 'make:run' },
    },
  };
}

export function lernaWarnings({ findings }: Pick<Plan, 'findings'>) {
  return findings.filter(({ id }) => id === 'lerna-order').map(({ message }) => message);
}

/** Makes the edit that a `lerna-order` warning prints. */
export function followAdvice(folder: string, message: string) {
  const [, added, stage] = /add `(.*?)` to (?:`targetDefaults`|.* the stage `(.*)`)/.exec(message)!;
  const file = stage ? 'lifecycle.json' : 'nx.json';
  const value = readJson(folder, file);
  if (stage) (value.stages[stage].dependsOn ??= []).push(JSON.parse(added!));
  else Object.assign(value.targetDefaults, JSON.parse(`{${added}}`));
  writeTree(folder, { [file]: value });
}
