import { isObject, type Json, member } from '../jsonc/value';
import type { GeneratedTarget } from './generated';
import { checkName } from './name-rules';
import { listNames, suggestNearest } from './names';
import type { ReportError } from './shape';
import { type Binding, type Stage, startOf } from './stage';

/** `stages`, with each valid binding on its hook. */
export function readBindings(
  bindings: Json | undefined,
  stages: readonly Stage[],
  generated: readonly GeneratedTarget[],
  report: ReportError,
): Stage[] {
  const byHook = new Map(
    stages.flatMap(({ hooks }) => hooks.map(({ name }): [string, Binding[]] => [name, []])),
  );
  for (const [target, binding] of Object.entries(isObject(bindings) ? bindings : {})) {
    const at = ['bindings', target];
    const hook = isObject(binding) ? member(binding, 'hook') : binding;
    if (!checkName('target', target, at, report) || typeof hook !== 'string') continue;
    const namesake = generated.find(({ name }) => name === target);
    if (namesake) {
      report(at, () => whyUnbindable(namesake));
    } else if (byHook.has(hook)) {
      byHook.get(hook)?.push({ target, forward: member(binding, 'params') === 'forward' });
    } else {
      report(at, () => `\`${target}\` is bound to \`${hook}\`, but ${whyNoHook(hook, stages)}`);
    }
  }
  return stages.map((stage) => ({
    ...stage,
    hooks: stage.hooks.map((hook) => ({ ...hook, bindings: byHook.get(hook.name) ?? [] })),
  }));
}

function whyUnbindable({ name, role }: GeneratedTarget): string {
  return role === 'stage'
    ? `\`${name}\` is a stage, so it can't also be bound. A real target of that name waits for the stage's last hook with no binding.`
    : `\`${name}\` is a hook, so it can't also be bound. The hook needs another name.`;
}

function whyNoHook(hook: string, stages: readonly Stage[]): string {
  const hooksOf = ({ hooks }: Stage): string[] => hooks.map(({ name }) => name);
  const stage = stages.find(({ name }) => hook === name || hook === startOf(name));
  if (stage === undefined) {
    return `there is no such hook.${suggestNearest(hook, stages.flatMap(hooksOf))}`;
  }
  const reason = hook === stage.name ? 'that stage has hooks' : 'that is the start of a stage';
  return `${reason}. Bind it to one of: ${listNames(hooksOf(stage))}.`;
}
