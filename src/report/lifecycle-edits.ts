import { posix } from 'node:path';
import { sameValue } from '../jsonc/value';
import { namedHooks, type Stage } from '../lifecycle/stage';
import type { Plan } from '../plan/plan';
import { code, namesAfter } from './markdown-text';

/** What was done to a lifecycle, as Markdown phrases such as "adds the hook `test:seed`". */
export function describeLifecycleEdits(before: Plan, after: Plan): string[] {
  // A lifecycle that could not be read has no stages to compare.
  const isComparable = before.stages.length > 0;
  const edits = isComparable ? compare(before.stages, after.stages) : [];
  if (isComparable && before.wiring !== after.wiring)
    edits.unshift(`switches to the ${after.wiring} wiring`);
  return edits.length > 0
    ? edits
    : [`changes ${code(posix.join(after.root, after.configFile ?? ''))}`];
}

/** A new stage stands for its hooks, and a new hook for its bindings: one edit is one phrase. */
function compare(before: readonly Stage[], after: readonly Stage[]): string[] {
  const pairs = after.flatMap((now) => {
    const old = before.find(({ name }) => name === now.name);
    return old ? { old, now } : [];
  });
  const olds = pairs.map(({ old }) => old);
  const nows = pairs.map(({ now }) => now);
  const reordered = pairs.filter(
    ({ old, now }) => !sameValue(hooksInBoth(old, now), hooksInBoth(now, old)),
  );
  const waiting = pairs.filter(({ old, now }) => !sameValue(old.dependsOn, now.dependsOn));

  const [oldHookOf, newHookOf] = [hooksByTarget(before), hooksByTarget(after)];
  const lasting = new Set(pairs.flatMap(({ old, now }) => hooksInBoth(old, now)));
  const bound = [...newHookOf].filter(
    ([target, hook]) => lasting.has(hook) && oldHookOf.get(target) !== hook,
  );
  const unbound = [...oldHookOf].filter(
    ([target, hook]) => lasting.has(hook) && !newHookOf.has(target),
  );
  return [
    namesAfter('adds the stage', except(namesOf(after), namesOf(before)), 's'),
    namesAfter('removes the stage', except(namesOf(before), namesOf(after)), 's'),
    namesAfter('adds the hook', except(hookNames(nows), hookNames(olds)), 's'),
    namesAfter('removes the hook', except(hookNames(olds), hookNames(nows)), 's'),
    namesAfter(
      'reorders the hooks of',
      reordered.map(({ now }) => now.name),
    ),
    namesAfter(
      'changes the `dependsOn` of the stage',
      waiting.map(({ now }) => now.name),
      's',
    ),
    ...bound.map(([target, hook]) => `binds ${code(target)} to ${code(hook)}`),
    namesAfter(
      'unbinds',
      unbound.map(([target]) => target),
    ),
  ].filter((edit) => edit !== undefined);
}

function namesOf(items: readonly { readonly name: string }[]): string[] {
  return items.map(({ name }) => name);
}

function hookNames(stages: readonly Stage[]): string[] {
  return namesOf(stages.flatMap(namedHooks));
}

/** In the order of `stage`. */
function hooksInBoth(stage: Stage, other: Stage): string[] {
  return namesOf(stage.hooks).filter((name) => other.hooks.some((hook) => hook.name === name));
}

function hooksByTarget(stages: readonly Stage[]): Map<string, string> {
  const hooks = stages.flatMap((stage) => stage.hooks);
  return new Map(
    hooks.flatMap(({ name, bindings }) => bindings.map(({ target }) => [target, name] as const)),
  );
}

function except(names: readonly string[], others: readonly string[]): string[] {
  return names.filter((name) => !others.includes(name));
}
