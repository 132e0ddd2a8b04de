import type { Json, JsonPath } from '../../jsonc/value';
import type { GeneratedTarget } from '../../lifecycle/generated';
import { prefixOf, prefixOfGlob } from '../../lifecycle/patterns';
import type { Binding, Stage } from '../../lifecycle/stage';
import { hasTarget, type Project, targetNames } from '../../workspace/project';

/** What the lifecycle asks of every target of one name. */
export interface TargetRequirement {
  /** As Nx knows it, which for a binding that ends in `*` is a glob. */
  readonly name: string;
  readonly role: GeneratedTarget['role'] | 'bound';
  readonly stage: string;
  /** Where the lifecycle names it. */
  readonly at: JsonPath;
  /** The entries that its `dependsOn` needs, in the order that they are written. */
  readonly needs: readonly Json[];
  /** Patterns of the projects in which its binding leaves it alone. */
  readonly exclude?: readonly string[];
  /** Set where a binding that ends in `*` binds it. */
  readonly pattern?: { readonly prefix: string; readonly glob: string };
}

export function boundRequirement(
  stage: Stage,
  { target, nxName, exclude }: Binding,
  needs: readonly Json[],
): TargetRequirement {
  const prefix = prefixOf(target);
  const pattern = prefix === undefined ? undefined : { prefix, glob: nxName };
  return {
    name: nxName,
    role: 'bound',
    stage: stage.name,
    at: ['bindings', target],
    needs,
    exclude,
    pattern,
  };
}

export function isGenerated(requirement: TargetRequirement | undefined): boolean {
  return requirement !== undefined && requirement.role !== 'bound';
}

/** The start of a stage counts as one. */
export function isHook(requirement: TargetRequirement | undefined): boolean {
  return requirement?.role === 'start' || requirement?.role === 'hook';
}

/** A lifecycle's requirements, by the names of the targets that they are for. */
export class Requirements {
  /** One for each generated target, in order, and then one for each binding. */
  readonly all: readonly TargetRequirement[];
  private readonly byName: Map<string, TargetRequirement>;
  /** Longest first, since that one wins. */
  private readonly patterns: readonly TargetRequirement[];

  constructor(all: readonly TargetRequirement[]) {
    this.all = [...all.filter(isGenerated), ...all.filter((one) => !isGenerated(one))];
    this.byName = new Map(all.map((requirement) => [requirement.name, requirement]));
    const length = ({ pattern }: TargetRequirement): number => pattern?.prefix.length ?? 0;
    this.patterns = all.filter(length).sort((a, b) => length(b) - length(a));
  }

  /** A name that a pattern binds gets that pattern's requirement, under its own name. */
  get(name: string): TargetRequirement | undefined {
    const known = this.byName.get(name);
    if (known !== undefined || this.patterns.length === 0) return known;
    // We wrote this glob for an earlier set of bindings. It names no target, so no pattern binds it.
    if (prefixOfGlob(name) !== undefined) return undefined;
    const bound = this.patterns.find(({ pattern }) => pattern && name.startsWith(pattern.prefix));
    if (bound !== undefined) this.byName.set(name, { ...bound, name });
    return this.byName.get(name);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  /** `all`, and one for each of `names` that a pattern binds. */
  including(names: () => readonly string[]): readonly TargetRequirement[] {
    if (this.patterns.length === 0) return this.all;
    const matched = names().flatMap((name) => {
      const requirement = this.get(name);
      return requirement?.pattern && requirement.pattern.glob !== name ? requirement : [];
    });
    return [...this.all, ...matched];
  }

  /** Whether `target` is the one called `name`, or for a binding's glob, one that it binds. */
  standsFor(name: string, target: string): boolean {
    return target === name || this.get(target)?.pattern?.glob === name;
  }

  /** Whether the project has the target, or for a binding's glob, any target that it binds. */
  isIn(project: Project, name: string): boolean {
    if (hasTarget(project, name)) return true;
    if (this.get(name)?.pattern?.glob !== name) return false;
    return targetNames(project).some((other) => this.standsFor(name, other));
  }
}
