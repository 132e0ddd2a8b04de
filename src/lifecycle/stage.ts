import { type Json, type JsonPath, member } from '../jsonc/value';

export type Wiring = 'chain' | 'direct';

export interface Binding {
  /** As the lifecycle has it: a target's name, or the start of one and a `*`. */
  readonly target: string;
  /** The same for Nx, which for a pattern is a glob. */
  readonly nxName: string;
  readonly forward: boolean;
  /** Patterns of the projects in which this one target is left alone. */
  readonly exclude: readonly string[];
}

export interface Hook {
  /** `stage:hook`, or the stage's name where the lifecycle gives it no hooks. */
  readonly name: string;
  /** Where the lifecycle names it. */
  readonly at: JsonPath;
  readonly bindings: readonly Binding[];
}

export interface Stage {
  readonly name: string;
  /** In the order that they run. There is always at least one. */
  readonly hooks: readonly Hook[];
  readonly dependsOn: readonly Json[];
  /** In the direct wiring, the no-op that stands for the whole stage. */
  readonly target?: string;
}

/** The no-op at which a stage starts in the chain wiring. */
export function startOf(stage: string): string {
  return `${stage}:_`;
}

/** The hooks that the lifecycle lists, without the one that stands in for a stage that has none. */
export function namedHooks({ name, hooks }: Stage): Hook[] {
  return hooks.filter((hook) => hook.name !== name);
}

export function bindingsOf({ hooks }: Stage): Binding[] {
  return hooks.flatMap(({ bindings }) => bindings);
}

/** The target that a `dependsOn` entry names, in whichever project. */
export function targetOf(entry: Json): string | undefined {
  const target = typeof entry === 'string' ? entry.replace(/^\^/, '') : member(entry, 'target');
  return typeof target === 'string' ? target : undefined;
}

/** Whether a `dependsOn` entry names the project's dependencies, as `^build` does. */
export function isUpstream(entry: Json): boolean {
  if (typeof entry === 'string') return entry.startsWith('^');
  const projects = member(entry, 'projects') ?? 'self';
  return projects === 'self' ? member(entry, 'dependencies') === true : projects === 'dependencies';
}

/** Whether a `dependsOn` entry names neither the dependencies nor other projects. */
export function staysInProject(entry: Json): boolean {
  if (typeof entry === 'string') return !entry.startsWith('^');
  return member(entry, 'dependencies') !== true && (member(entry, 'projects') ?? 'self') === 'self';
}
