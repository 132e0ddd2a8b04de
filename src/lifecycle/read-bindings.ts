import { isObject, type Json, member, stringsOf } from '../jsonc/value';
import { type GeneratedTarget, generatedTargets } from './generated';
import { checkName } from './name-rules';
import { listNames, suggestNearest } from './names';
import { nxNameOf, prefixOf } from './patterns';
import type { ReportError } from './shape';
import { type Binding, type Stage, startOf, type Wiring } from './stage';

/** `stages`, with each valid binding on its hook. */
export function readBindings(
  bindings: Json | undefined,
  stages: readonly Stage[],
  wiring: Wiring,
  report: ReportError,
): Stage[] {
  const byHook = new Map(
    stages.flatMap(({ hooks }) => hooks.map(({ name }): [string, Binding[]] => [name, []])),
  );
  const generated = generatedTargets(stages, wiring);
  const entries = Object.entries(isObject(bindings) ? bindings : {});
  const names = [...entries.map(([target]) => target), ...generated.map(({ name }) => name)];
  for (const [target, binding] of entries) {
    const at = ['bindings', target];
    const hook = isObject(binding) ? member(binding, 'hook') : binding;
    if (!checkName('target', prefixOf(target) ?? target, at, report) || typeof hook !== 'string')
      continue;
    const namesake = generated.find(({ name }) => name === target);
    if (namesake) {
      report(at, () => whyUnbindable(namesake, wiring));
    } else if (byHook.has(hook)) {
      const forward = member(binding, 'params') === 'forward';
      const exclude = stringsOf(member(binding, 'exclude'));
      byHook.get(hook)?.push({ target, nxName: nxNameOf(target, names), forward, exclude });
    } else {
      report(at, () => `\`${target}\` is bound to \`${hook}\`, but ${whyNoHook(hook, stages)}`);
    }
  }
  return stages.map((stage) => ({
    ...stage,
    hooks: stage.hooks.map((hook) => ({ ...hook, bindings: byHook.get(hook.name) ?? [] })),
  }));
}

function whyUnbindable({ name, role, stage }: GeneratedTarget, wiring: Wiring): string {
  if (wiring === 'direct') {
    return `\`${name}\` is the \`target\` of the stage \`${stage}\`, so it can't also be bound. Give that \`target\` a name that is free.`;
  }
  return role === 'stage'
    ? `\`${name}\` is a stage, so the chain can't also bind it: a real target of that name runs after all the stage's hooks, even one meant to follow it. To bind it, set \`"wiring": "direct"\`.`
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
