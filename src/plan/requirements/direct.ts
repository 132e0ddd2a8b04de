import { isObject, type Json, without } from '../../jsonc/value';
import { type Binding, bindingsOf, type Stage, targetOf } from '../../lifecycle/stage';
import { describeEdge, type Edges } from '../../workspace/edge';
import { boundRequirement, type TargetRequirement } from './requirement';

/**
 * Each bound target waits for every target that is bound before it. The nearest would not do, since
 * Nx drops an edge to a target that a project lacks. The stages must form no cycle.
 */
export function directRequirements(
  stages: readonly Stage[],
  edges: Edges,
  isContinuous: (target: string) => boolean,
): TargetRequirement[] {
  const order = new StageOrder(stages, edges, isContinuous);
  return stages.flatMap((stage) => {
    const requirements: TargetRequirement[] = [];
    let earlier = order.before(stage);
    for (const { bindings } of stage.hooks) {
      const needs = order.asList(earlier);
      requirements.push(...bindings.map((binding) => boundRequirement(stage, binding, needs)));
      earlier = [...earlier, ...bindings.map((binding) => order.edgeTo(binding))];
    }
    if (stage.target === undefined) return requirements;
    // A no-op that waits for a server would keep the run from ending.
    const needs = order.asList(earlier).filter((entry) => !isContinuous(edges.read(entry).target));
    const at = ['stages', stage.name, 'target'];
    return [...requirements, { name: stage.target, role: 'stage', stage: stage.name, at, needs }];
  });
}

/** Follows the stages' `dependsOn` to the real targets behind them. */
class StageOrder {
  private readonly stages: ReadonlyMap<string, Stage>;
  private readonly forwarding: ReadonlySet<string>;
  private readonly edges: Edges;
  private readonly isContinuous: (target: string) => boolean;
  private readonly known = new Map<Stage, Json[]>();

  constructor(stages: readonly Stage[], edges: Edges, isContinuous: (target: string) => boolean) {
    this.stages = new Map(stages.map((stage) => [stage.name, stage]));
    const bindings = stages.flatMap(bindingsOf);
    this.forwarding = new Set(bindings.flatMap(({ forward, nxName }) => (forward ? nxName : [])));
    this.edges = edges;
    this.isContinuous = isContinuous;
  }

  edgeTo({ nxName }: Binding): Json {
    return this.edges.spell(nxName);
  }

  /** The edges to all that has to be done before the stage starts. */
  before(stage: Stage): Json[] {
    let found = this.known.get(stage);
    if (found === undefined) {
      found = this.distinct(stage.dependsOn.flatMap((entry) => this.follow(entry)));
      this.known.set(stage, found);
    }
    return found;
  }

  /** The entries as they are written: each once, and those that forward first. */
  asList(entries: readonly Json[]): Json[] {
    const all = this.distinct(entries.map((entry) => this.withForwarding(entry)));
    const forwards = (entry: Json): boolean => this.edges.read(entry).forward;
    // Arguments reach a task only if the first edge that reaches it forwards them.
    return [...all.filter(forwards), ...all.filter((entry) => !forwards(entry))];
  }

  private follow(entry: Json): Json[] {
    const { target, of } = this.edges.read(entry);
    const stage = this.stages.get(target);
    if (stage === undefined) return [entry];
    if (of === 'self') {
      const own = bindingsOf(stage).map((binding) => this.edgeTo(binding));
      return [...this.before(stage), ...this.withOptionsOf(entry, own)];
    }
    if (of === 'dependencies') return this.withOptionsOf(entry, this.upstream(stage));
    if (stage.target === undefined) return [entry];
    const servers = this.localNames(stage).filter(this.isContinuous);
    return [stage.target, ...servers].map((name) => ({ projects: of, target: name }));
  }

  /** The targets that the stage and those before it run in one project. */
  private localNames(last: Stage): string[] {
    const reached = new Set([last]);
    const names: string[] = [];
    for (const stage of reached) {
      names.push(...bindingsOf(stage).map(({ nxName }) => nxName));
      for (const name of stage.dependsOn.flatMap((entry) => this.edges.local(entry) ?? [])) {
        const earlier = this.stages.get(name);
        if (earlier) reached.add(earlier);
        else names.push(name);
      }
    }
    return names;
  }

  /** What an entry for a stage says besides, such as `params`, is for the target of the stage's name. */
  private withOptionsOf(entry: Json, entries: readonly Json[]): Json[] {
    if (!isObject(entry) || Object.keys(without(entry, 'target', 'dependencies')).length === 0)
      return [...entries];
    const isSame = (one: Json): boolean => describeEdge(one) === describeEdge(entry);
    return entries.map((one) => (isSame(one) ? entry : one));
  }

  /** `"^build"` means that stage in each dependency: `^codegen`, `^build` and so on, one for each target. */
  private upstream(last: Stage): Json[] {
    const seen = new Set<string>();
    // A stage's target stands for all behind it but the continuous targets, which it can't list.
    const visit = (stage: Stage, isBehindTarget: boolean): Json[] => {
      const key = `${String(isBehindTarget)} ${stage.name}`;
      if (seen.has(key)) return [];
      seen.add(key);
      const earlier = stage.dependsOn.flatMap((entry) => {
        const { target, of } = this.edges.read(entry);
        if (typeof of !== 'string') return this.follow(entry);
        const other = this.stages.get(target);
        return other
          ? visit(other, isBehindTarget || stage.target !== undefined)
          : [inDependencies(entry)];
      });
      const all = [...earlier, ...bindingsOf(stage).map(({ nxName }) => `^${nxName}`)];
      if (stage.target === undefined) return all;
      return [
        `^${stage.target}`,
        ...all.filter((entry) => this.isContinuous(this.edges.read(entry).target)),
      ];
    };
    return visit(last, false);
  }

  private withForwarding(entry: Json): Json {
    const { target, of } = this.edges.read(entry);
    if (!this.forwarding.has(target)) return entry;
    const owner =
      of === 'self' ? {} : of === 'dependencies' ? { dependencies: true } : { projects: of };
    return { ...(isObject(entry) ? entry : { target, ...owner }), params: 'forward' } as Json;
  }

  private distinct(entries: readonly Json[]): Json[] {
    return [...new Map(entries.map((entry) => [this.edges.key(entry), entry])).values()];
  }
}

function inDependencies(entry: Json): Json {
  const name = targetOf(entry) ?? '';
  if (!isObject(entry) || Object.keys(entry).length === 1) return `^${name}`;
  return { ...without(entry, 'projects'), dependencies: true };
}
