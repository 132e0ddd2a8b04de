import { isArray, isObject, type Json, type JsonPath, member } from '../jsonc/value';
import { type Binding, type Link, type Stage, START, targetOf } from './chain';
import { listNames, suggestNearest } from './names';
import type { Complain } from './shape';

// Values of the wrong type are skipped here: `checkShape` has reported them.

const MAX_NAME_LENGTH = 200;

function entriesOf(value: Json | undefined): [string, Json][] {
  return isObject(value) ? Object.entries(value) : [];
}

function nameFault(name: string): string | undefined {
  if (name.trim() === '') return 'is empty';
  if (name.length > MAX_NAME_LENGTH) return `is longer than ${MAX_NAME_LENGTH} characters`;
  if (/[*|{}()[]/.test(name)) return 'holds one of `*|{}()[`, so Nx would read it as a pattern';
  if (name.startsWith('^')) return 'starts with `^`, which to Nx means "in the dependencies"';
  if (name.startsWith('//')) return 'starts with `//`, which to Nx is a comment';
  return name === '...' ? 'is what Nx uses for inherited entries' : undefined;
}

function isUsable(what: string, name: string, at: JsonPath, complain: Complain): boolean {
  const fault = nameFault(name);
  if (fault === undefined) return true;
  complain(at, () => `The name of the ${what} \`${name.slice(0, MAX_NAME_LENGTH)}\` ${fault}.`);
  return false;
}

export function readStages(stages: Json | undefined, complain: Complain): Stage[] {
  return entriesOf(stages).flatMap(([name, stage]) => {
    if (!isUsable('stage', name, ['stages', name], complain)) return [];
    const dependsOn = member(stage, 'dependsOn');
    const hooks = readHooks(name, stage, complain);
    return { name, hooks, dependsOn: isArray(dependsOn) ? dependsOn : [] };
  });
}

function readHooks(stage: string, value: Json, complain: Complain): Stage['hooks'] {
  const keys = ['hooks', 'steps'].filter((key) => member(value, key) !== undefined);
  const [key = 'hooks', second] = keys;
  if (second !== undefined) {
    const message = `\`${stage}\` has both \`hooks\` and \`steps\`, which mean the same. Keep one.`;
    complain(['stages', stage, second], () => message);
  }
  const names = member(value, key);
  const seen = new Set<string>();
  return (isArray(names) ? names : []).flatMap((name, index) => {
    const at = ['stages', stage, key, index];
    if (typeof name !== 'string' || !isUsable('hook', name, at, complain)) return [];
    if (name === START) {
      complain(at, () => `A hook can't be named \`_\`: \`${stage}:_\` is the start of the stage.`);
    } else if (seen.has(name)) {
      complain(at, () => `The hook \`${name}\` is repeated in the stage \`${stage}\`.`);
    } else {
      seen.add(name);
      return { name, at };
    }
    return [];
  });
}

/** `chain` is the stages' chain, with nothing bound to it yet. */
export function readBindings(
  bindings: Json | undefined,
  chain: readonly Link[],
  complain: Complain,
): Binding[] {
  const links = new Map(chain.map((link) => [link.name, link]));
  const bindable = chain.filter(
    ({ kind, stage, previous }) =>
      kind === 'hook' || (kind === 'stage' && previous === `${stage}:${START}`),
  );
  const hooks = new Set(bindable.map(({ name }) => name));

  function hookFault(hook: string): string {
    const link = links.get(hook);
    if (link === undefined) return `there is no such hook.${suggestNearest(hook, hooks)}`;
    const choices = bindable.filter(({ stage }) => stage === link.stage).map(({ name }) => name);
    const reason = link.kind === 'start' ? 'that is the start of a stage' : 'that stage has hooks';
    return `${reason}. Bind it to one of: ${listNames(choices)}.`;
  }

  return entriesOf(bindings).flatMap(([target, binding]) => {
    const at = ['bindings', target];
    const hook = isObject(binding) ? member(binding, 'hook') : binding;
    if (!isUsable('target', target, at, complain) || typeof hook !== 'string') return [];
    if (links.has(target)) {
      const what = links.get(target)?.kind === 'stage' ? 'stage' : 'hook';
      const remedy =
        what === 'stage'
          ? "A real target of that name waits for the stage's last hook with no binding"
          : 'The hook needs another name';
      complain(at, () => `\`${target}\` is a ${what}, so it can't also be bound. ${remedy}.`);
    } else if (!hooks.has(hook)) {
      complain(at, () => `\`${target}\` is bound to \`${hook}\`, but ${hookFault(hook)}`);
    } else {
      return { target, hook, forward: member(binding, 'params') === 'forward' };
    }
    return [];
  });
}

export function checkChain(chain: readonly Link[], complain: Complain): void {
  const links = new Map<string, Link>();
  for (const link of chain) {
    const { name, stage } = links.get(link.name) ?? link;
    if (links.has(link.name)) {
      const stages = listNames([stage, link.stage]);
      complain(link.at, () => `The stages ${stages} would both make the target \`${name}\`.`);
    }
    links.set(link.name, link);
  }
  for (const { stage, dependsOn, at } of chain) {
    for (const [index, entry] of dependsOn.entries()) {
      if (entry === '...') {
        complain(
          [...at, 'dependsOn', index],
          () =>
            `\`${stage}\` has \`"..."\` in its \`dependsOn\`, but a stage has no list to inherit. Remove it.`,
        );
      }
      const hook = links.get(targetOf(entry) ?? '');
      if (hook === undefined || hook.kind === 'stage') continue;
      complain(
        [...at, 'dependsOn', index],
        () =>
          `\`${stage}\` depends on the hook \`${hook.name}\`. A stage may name a stage, such as \`${hook.stage}\`, but not a hook.`,
      );
    }
  }
}
