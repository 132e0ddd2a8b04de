// Nx makes a target of every script, but people run only some of them through it.
import { isObject, member } from '../jsonc/value';
import type { Target } from '../workspace/layer';
import type { Project } from '../workspace/project';
import type { Workspace } from '../workspace/workspace';
import { commandOf, scriptOf, startsOtherTasks, wordsOf } from './work';

/** Other scripts call these too, as `prepublishOnly` does. */
const MAIN_TARGETS = ['build', 'test', 'typecheck', 'lint', 'e2e', 'deploy', 'publish'];

/** Whether it is more than a script that Nx picked up. */
export function isConfigured({ isScript, own, key }: Target, name: string): boolean {
  return !isScript || own.length > 0 || key === name;
}

/** Tells a target that another one calls, a variant such as `test:nodes`, and one that only calls others. */
export function helpersOf(project: Project): (name: string, target: Target) => boolean {
  let called: Set<string> | undefined;
  return (name, target) => {
    if (target.key === name) return false;
    if (/^(run-[ps]|npm-run-all) /.test(scriptOf(project, name))) return true;
    if (MAIN_TARGETS.includes(name)) return false;
    called ??= calledNames(project);
    const parent = name.slice(0, Math.max(0, name.lastIndexOf(':')));
    const isVariant = !isConfigured(target, name) && scriptOf(project, parent) !== '';
    return isVariant || called.has(name);
  };
}

/** The words of each command, but for the name of its own target, as in `"jest": "jest"`. */
function calledNames(project: Project): Set<string> {
  const commands = [
    ...project.scripts.map((name) => [name, scriptOf(project, name)] as const),
    ...project.manifests.flatMap(({ targets }) =>
      Object.entries(targets).map(
        ([name, config]) =>
          [name, isObject(config) ? commandOf(project, name, config) : ''] as const,
      ),
    ),
  ];
  return new Set(
    commands.flatMap(([name, command]) => wordsOf(command).filter((word) => word !== name)),
  );
}

export function rootScripts({ rootPackage }: Workspace): [name: string, command: string][] {
  const scripts = member(rootPackage?.value, 'scripts');
  return Object.entries(isObject(scripts) ? scripts : {}).flatMap(([name, command]) =>
    typeof command === 'string' ? [[name, command] as const] : [],
  );
}

export function namesRunFromRoot(workspace: Workspace): Set<string> {
  const commands = rootScripts(workspace).map(([, command]) => command);
  return new Set(commands.filter(startsOtherTasks).flatMap(wordsOf));
}
