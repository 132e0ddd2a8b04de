import { prefixOfGlob } from '../../lifecycle/patterns';
import { startOf, staysInProject, targetOf } from '../../lifecycle/stage';
import type { Defaults } from '../../workspace/defaults';
import { dependsOnOf } from '../../workspace/layer';
import { runsOwn } from '../../workspace/project';
import type { Workspace } from '../../workspace/workspace';
import { isGenerated, isHook, type Requirements } from '../requirements/requirement';
import { isMarked } from '../record/marker';

const START_SUFFIX = startOf('');

/** The lifecycle that the files were last wired for, as far as the marked defaults show it. */
export interface FormerChain {
  readonly stages: ReadonlySet<string>;
  /** The hooks, and the start of each stage. */
  readonly hooks: ReadonlySet<string>;
  /** For each bound target, the hook or stage that waited for it. */
  readonly bound: ReadonlyMap<string, string>;
  /** The fixed start of each pattern among them. */
  readonly prefixes: readonly string[];
  /** For each hook and stage, the no-op before it. */
  readonly previous: ReadonlyMap<string, string>;
  /** The hooks that are gone, and whose names real targets have by now. */
  readonly reused: ReadonlySet<string>;
}

export function readFormerChain(
  { defaults, projects }: Workspace,
  requirements: Requirements,
): FormerChain {
  const marked = defaults.keys().filter((key) => isMarked(defaults.value[key]));
  const starts = new Set(marked.filter((key) => key.endsWith(START_SUFFIX)));
  // A stage whose default is the user's own shows only by its start.
  const stages = new Set([
    ...[...starts].map((start) => start.slice(0, -START_SUFFIX.length)),
    // With no start at all, the marked defaults are the stage targets of the direct wiring.
    ...marked.filter(
      (key) => !key.includes(':') || (starts.size === 0 && !isHook(requirements.get(key))),
    ),
  ]);
  const hooks = new Set(marked.filter((key) => !stages.has(key)));
  const bound = new Map<string, string>();
  const previous = new Map<string, string>();
  const next = new Map<string, string>();

  for (const key of marked.filter((name) => !starts.has(name))) {
    for (const target of localEdges(defaults, key)) {
      if (hooks.has(target)) {
        previous.set(key, target);
        next.set(target, key);
      } else if (!stages.has(target)) {
        bound.set(target, key);
      }
    }
  }
  for (const stage of stages) {
    const last = [...hooks].find((hook) => hook.startsWith(`${stage}:`) && !next.has(hook));
    if (previous.has(stage) || last === undefined) continue;
    previous.set(stage, last);
    // The user's own default has no marker, but a target between it and the start was bound.
    for (const target of starts.has(last) ? localEdges(defaults, stage) : []) {
      if (localEdges(defaults, target).includes(last)) bound.set(target, stage);
    }
  }
  const reused = [...hooks].filter(
    (hook) =>
      !isGenerated(requirements.get(hook)) && projects.some((project) => runsOwn(project, hook)),
  );
  const prefixes = [...bound.keys()].flatMap((name) => prefixOfGlob(name) ?? []);
  return { stages, hooks, bound, prefixes, previous, reused: new Set(reused) };
}

function localEdges(defaults: Defaults, key: string): string[] {
  const entries = defaults.entries(key).flatMap(({ config }) => dependsOnOf(config) ?? []);
  return entries.filter(staysInProject).flatMap((entry) => targetOf(entry) ?? []);
}
