// Tells which of a target's needs a list leaves unmet, counting the order that other edges imply.
// It may take for granted that every other bound target gets its own needs, since the plan sees to that.
import { isGlob } from '../files/glob';
import type { Json } from '../jsonc/value';
import { cached } from '../workspace/cached';
import { isContinuousSomewhere } from '../workspace/continuous';
import type { Defaults } from '../workspace/defaults';
import { dependsOnOf, SPREAD, type Target } from '../workspace/layer';
import { mayBeInferred } from '../workspace/plugins';
import { declares, type Project, runsOwn } from '../workspace/project';
import { resolveTarget } from '../workspace/target';
import { readsAngularJson } from '../workspace/workspace';
import type { BaseContext } from './base-context';
import type { Gathering } from './gathering';
import { isGenerated, type TargetRequirement } from './requirements/requirement';

/** Nx gives this one to every public package by itself. */
const BUILT_IN = 'nx-release-publish';

export class Order {
  /** One of the user's own projects for each group that is alike. */
  readonly samples: readonly Project[];
  private readonly context: BaseContext;
  private readonly defaults: Defaults;
  private readonly gathering: Gathering;
  private readonly isContinuous: (name: string) => boolean;
  private readonly answers = new Map<string, boolean>();
  private readonly targets = new Map<Project, Map<string, Target | undefined>>();
  private readonly patterns = new Map<Project, Map<string, boolean>>();

  /** `defaults` and `samples` are the user's own. */
  constructor(
    context: BaseContext,
    defaults: Defaults,
    samples: readonly Project[],
    gathering: Gathering,
  ) {
    this.context = context;
    this.defaults = defaults;
    this.samples = samples;
    this.gathering = gathering;
    this.isContinuous = isContinuousSomewhere(context.workspace);
  }

  /** Without a project, it is about a target that a plugin may infer in any project. */
  unmet(
    project: Project | undefined,
    requirement: TargetRequirement,
    list: readonly Json[],
  ): Json[] {
    const { lists, edges, lifecycle } = this.context;
    const lacking = lists
      .unmet(list, requirement)
      .filter((need) => !this.leadsNowhere(project, need));
    if (lacking.length === 0 || lifecycle.wiring === 'chain') return lacking;
    const reached = this.reachedBy(project, requirement.name, list);
    const upstream = [...reached.values()].flatMap((entry) => this.upstreamName(entry) ?? []);
    return lacking.filter((need) => {
      const { target, forward } = edges.read(need);
      // Arguments and a server's lifetime don't pass through another task.
      if (forward || this.answer(`continuous ${target}`, () => this.isContinuous(target)))
        return true;
      if (reached.has(edges.destination(need))) return false;
      return this.upstreamName(need) === undefined || !this.isImpliedUpstream(target, upstream);
    });
  }

  /** The target as Nx resolves it from the user's own files. */
  targetOf(project: Project, name: string): Target | undefined {
    const known = cached(this.targets, project, () => new Map<string, Target | undefined>());
    return cached(known, name, () => resolveTarget(project, name, this.defaults));
  }

  /** Nx removes a target that runs nothing and has no edges. Our edges would make a no-op of it. */
  isPlaceholder(project: Project, name: string): boolean {
    const { lifecycle, requirements } = this.context;
    const target = this.targetOf(project, name);
    if (!target || target.executor !== undefined || target.real) return false;
    if (lifecycle.wiring === 'chain' || isGenerated(requirements.get(name))) return false;
    // A list of the user's that asks for the default's edges is not ours to empty.
    if (target.own.some(({ config }) => dependsOnOf(config)?.includes(SPREAD))) return false;
    return !this.mayBeUnseen(name) && (target.dependsOn ?? []).every((entry) => entry === SPREAD);
  }

  /** Whether a target of this name can exist where no file shows it. */
  mayBeUnseen(name: string): boolean {
    const { workspace } = this.context;
    return this.answer(
      `unseen ${name}`,
      () =>
        name === BUILT_IN || mayBeInferred(workspace.nxJson, name) || readsAngularJson(workspace),
    );
  }

  /** Whether the project has the target, or for a binding's glob, one that it binds. */
  has(project: Project, name: string): boolean {
    const { requirements } = this.context;
    if (isGenerated(requirements.get(name))) return true;
    if (!isGlob(name)) return !!this.targetOf(project, name) && !this.isPlaceholder(project, name);
    const known = cached(this.patterns, project, () => new Map<string, boolean>());
    return cached(known, name, () => !requirements.has(name) || requirements.isIn(project, name));
  }

  /** The `x` of an entry that means `^x`. */
  upstreamName(entry: Json): string | undefined {
    const { target, of } = this.context.edges.read(entry);
    return of === 'dependencies' ? target : undefined;
  }

  /** Whether the lifecycle has `name` wait for `entry`. */
  waitsFor(name: string, entry: Json): boolean {
    const { requirements, edges } = this.context;
    return edges.covers(requirements.get(name)?.needs ?? [], entry);
  }

  private leadsNowhere(project: Project | undefined, need: Json): boolean {
    const { edges, requirements, lifecycle } = this.context;
    const { target, of } = edges.read(need);
    if (typeof of !== 'string' || this.mayBeUnseen(target)) return false;
    const isBound = requirements.get(target)?.role === 'bound';
    const isOwn = of === 'self' && project !== undefined;
    if (lifecycle.wiring === 'chain') return isBound && isOwn && !this.has(project, target);
    const exists = this.answer(`exists ${target}`, () =>
      this.samples.some((one) => this.has(one, target)),
    );
    // Any other name that no project has may mean something that only Nx knows.
    return exists ? isOwn && !this.has(project, target) : isBound;
  }

  /** Whether the files show that the target exists, whatever plugins infer. */
  private surelyHas(project: Project, name: string): boolean {
    if (isGenerated(this.context.requirements.get(name))) return !this.context.isExcluded(project);
    const isShown = runsOwn(project, name) || (declares(project, name) && !this.mayBeUnseen(name));
    return isShown && !isGlob(name) && !this.gathering.has(name) && this.has(project, name);
  }

  /** By destination: the entries of `list`, and those of the project's targets that it leads to. */
  private reachedBy(
    project: Project | undefined,
    owner: string,
    list: readonly Json[],
  ): Map<string, Json> {
    const { edges, requirements, isLeftAlone } = this.context;
    const reached = new Map<string, Json>();
    const add = (entries: readonly Json[]): void => {
      for (const entry of entries) reached.set(edges.destination(entry), entry);
    };
    add(list.toReversed());
    let covering: string | undefined;
    for (const entry of reached.values()) {
      const name = edges.local(entry);
      if (!project || name === undefined || name === owner || !this.surelyHas(project, name))
        continue;
      add(this.targetOf(project, name)?.guaranteed ?? []);
      const needs = isLeftAlone(project, name) ? [] : (requirements.get(name)?.needs ?? []);
      // Mostly a later target needs all that an earlier one does, which saves going over that again.
      const later = covering;
      const isCovered = (): boolean => needs.every((need) => this.waitsFor(later ?? '', need));
      if (needs.length === 0 || this.answer(`covers ${later ?? ''}\n${name}`, isCovered)) continue;
      add(needs.toReversed());
      covering = name;
    }
    return reached;
  }

  /** `^build` implies `^codegen` if each project with `codegen` has a `build` that waits for it. */
  private isImpliedUpstream(name: string, upstream: readonly string[]): boolean {
    const { isLeftAlone } = this.context;
    if (this.mayBeUnseen(name)) return false;
    return this.answer(`implied ${name}\n${upstream.join('\n')}`, () => {
      // Nx passes `^codegen` through a project that lacks it, so its `build` has to go on too.
      const goesOn = (other: string): boolean => this.waitsFor(other, `^${name}`);
      const later = upstream.filter(
        (other) =>
          this.waitsFor(other, { target: name }) &&
          !isGlob(other) &&
          (goesOn(other) || !this.mayBeUnseen(other)),
      );
      const holdsIn = (project: Project): boolean => {
        const wired = later.filter(
          (other) => this.surelyHas(project, other) && !isLeftAlone(project, other),
        );
        if (this.has(project, name) || wired.length > 0)
          return wired.some((other) => this.has(project, name) || goesOn(other));
        // An excluded target goes on only if it takes the default of its name.
        return later.every((other) => {
          const target = isLeftAlone(project, other) ? this.targetOf(project, other) : undefined;
          const hasList = target?.own.some(({ config }) => dependsOnOf(config));
          return !target || (goesOn(other) && !hasList && (target.key ?? other) === other);
        });
      };
      return later.length > 0 && this.samples.every(holdsIn);
    });
  }

  private answer(question: string, compute: () => boolean): boolean {
    return cached(this.answers, question, compute);
  }
}
