// What a target does, as far as its name and its command tell.
import { isArray, type Json, type JsonObject, member, valueAt } from '../jsonc/value';
import type { Project } from '../workspace/project';
import { packageOf } from './entry-points';

export type Work = 'serve' | 'ship' | 'lint' | 'typecheck' | 'e2e' | 'test' | 'generate' | 'build';

/** Variants that people start by hand, and builds of something else than the code. */
const UNKNOWN = anyWord(
  'watch|dev|serve|start|debug|ui|open|fix|update|clean|deps|local|yalc|docs|image|docker|tarball',
);

/** The first that matches wins: `test:build` is a test, and `test:types` a type check. */
const NAMES: readonly (readonly [Work, RegExp])[] = [
  ['ship', anyWord('publish|deploy|preview')],
  ['lint', anyWord('(es|ox)?lint')],
  ['typecheck', anyWord('type[-:]?check|(check|test)[-:]types?')],
  ['e2e', anyWord('e2e')],
  ['test', anyWord('tests?|unit|int|integration|jest|vitest')],
  ['generate', anyWord('generate|codegen|gen')],
  ['build', anyWord('build|compile|transpile|bundle|tsc')],
];

export function anyWord(words: string): RegExp {
  return new RegExp(`(^|[^a-z0-9])(${words})($|[^a-z0-9])`, 'i');
}

export const CHECKS: readonly (Work | undefined)[] = ['lint', 'typecheck', 'test'];

export function workOf(name: string, command: string): Work | undefined {
  if (/^(dev|serve|start)$/.test(name)) return 'serve';
  if (UNKNOWN.test(name)) return undefined;
  const work = NAMES.find(([, pattern]) => pattern.test(name))?.[0];
  const onlyChecks = command.includes('--noEmit') && !command.includes('&&');
  return work === 'build' && onlyChecks ? 'typecheck' : work;
}

export function scriptOf(project: Project, name: string): string {
  const script = valueAt(packageOf(project), ['scripts', name]);
  return typeof script === 'string' ? script : '';
}

/** The shell commands of a target with these values, joined. Empty for other executors. */
export function commandOf(project: Project, name: string, values: JsonObject): string {
  const option = (key: string): Json | undefined => member(values['options'], key);
  const stated = values['command'] ?? option('command') ?? option('commands');
  if (stated === undefined) {
    const script = option('script') ?? (values['executor'] ? undefined : name);
    return typeof script === 'string' ? scriptOf(project, script) : '';
  }
  return (isArray(stated) ? stated : [stated])
    .map((command) => member(command, 'command') ?? command)
    .filter((command) => typeof command === 'string')
    .join(' && ');
}

export function wordsOf(command: string): string[] {
  return command.split(/[\s"',;&|()=]+/);
}

/** Such a command orders its own tasks, where no `dependsOn` shows it. */
export function startsOtherTasks(command: string): boolean {
  return /(^|[\s"'&;|(])(nx (?!exec\b)|lerna run|turbo |(pnpm|yarn) (-r|-F|--filter|workspaces?)\b)/.test(
    command,
  );
}

export function mentionsBuild(command: string): boolean {
  return wordsOf(command).some((word) => /^([\w@/-]+:)?(build|compile|bundle|tsc)(:|$)/.test(word));
}
