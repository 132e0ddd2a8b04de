// Plans a lifecycle that is not written yet, and tells what a write would do to the task graph.
import { isGlob } from '../files/glob';
import { type JsonObject, sameValue } from '../jsonc/value';
import { type Lifecycle, readLifecycle } from '../lifecycle/lifecycle';
import type { DesiredState } from '../plan/desired-state';
import type { DraftFinding } from '../plan/draft-finding';
import { FINDING_KINDS } from '../plan/finding';
import { runRules } from '../plan/plan-workspace';
import { isGenerated } from '../plan/requirements/requirement';
import { createContext, type RuleContext } from '../plan/rule-context';
import { withoutIgnored } from '../plan/warnings/ignored';
import type { Edge } from '../workspace/edge';
import type { Graph } from '../workspace/graph';
import { SPREAD } from '../workspace/layer';
import { declares, type Project, topManifest } from '../workspace/project';
import { resolveTarget } from '../workspace/target';
import type { Workspace } from '../workspace/workspace';
import { type ProjectTasks, readEdges } from './inventory';
import { type ProjectEdges, TaskGraph } from '../workspace/task-graph';
import { nameIn } from './usual-order';

/** A draft may have these warnings: leaving an edge out of the lifecycle would not end their cause. */
const ACCEPTED_WARNINGS = ['unhashed-step', 'lerna-order'];

/** What a write of a harmless lifecycle would do. */
export interface Outcome {
  readonly warnings: readonly DraftFinding[];
  readonly changedFiles: readonly string[];
}

export function lifecycleIn({ nxJson }: Workspace, value: JsonObject): Lifecycle {
  return readLifecycle({ document: nxJson.document, at: [], value });
}

export class Trial {
  private readonly workspace: Workspace;
  private readonly graph: Graph | undefined;
  private readonly inventory: readonly ProjectTasks[];
  private readonly today: readonly ProjectEdges[];
  /** For each name, what its tasks wait for today. */
  private readonly waits: ReadonlyMap<string, ReadonlySet<string>>;
  private readonly before: TaskGraph;

  constructor(workspace: Workspace, graph: Graph | undefined, inventory: readonly ProjectTasks[]) {
    this.workspace = workspace;
    this.graph = graph;
    this.inventory = inventory;
    this.today = inventory.map(({ project, dependencies, tasks }) => {
      const seen = [...tasks.values()].filter(({ does }) => does !== 'unseen');
      return {
        project,
        dependencies,
        edges: new Map(seen.map(({ name, edges }) => [name, edges])),
      };
    });
    this.before = this.graphOf(this.today);
    const names = new Set(this.today.flatMap(({ edges }) => [...edges.keys()]));
    this.waits = new Map([...names].map((name) => [name, this.before.waitedForBy(name)]));
  }

  /**
   * `undefined` where a write would be refused, lose an edge or add order. It adds order if, say,
   * no `lint` waited for a `build` before and one does afterwards.
   */
  run(value: JsonObject): Outcome | undefined {
    const lifecycle = lifecycleIn(this.workspace, { ...value, ignoreWarnings: ACCEPTED_WARNINGS });
    if (lifecycle.problems.length > 0) return undefined;
    const context = createContext({ lifecycle, workspace: this.workspace, graph: this.graph });
    const { value: desired, findings } = runRules(context);
    const isHarm = ({ id }: DraftFinding): boolean =>
      FINDING_KINDS[id] === 'input' || id === 'hidden-inferred-edges';
    if (findings.some(isHarm)) return undefined;

    const after = this.today.map((today, index) => edgesAfter(context, desired, today, index));
    if (!after.every((one, index) => this.isWiredWhole(context, one, index))) return undefined;
    const isSame = after.every((one, index) => one === this.today[index]);
    if (!isSame && this.addsOrder(context, this.graphOf(after))) return undefined;
    return {
      warnings: withoutIgnored(lifecycle, findings).filter(
        ({ id }) => FINDING_KINDS[id] === 'warning',
      ),
      changedFiles: [...(desired.values?.keys() ?? [])].map(({ path }) => path),
    };
  }

  /** A key that two names share if today they have the same names before them and after them. */
  placeOf(name: string): string {
    const waiting = (entry: string): string[] =>
      [...this.waits].flatMap(([other, entries]) => (entries.has(entry) ? other : []));
    const earlier = [...(this.waits.get(name) ?? [])].sort();
    return JSON.stringify([earlier, waiting(name), waiting(`^${name}`)]);
  }

  private graphOf(projects: readonly ProjectEdges[]): TaskGraph {
    const { budget } = this.workspace;
    return new TaskGraph(projects, ({ project }) =>
      budget.meterFor(topManifest(project).document.path),
    );
  }

  /** Whether the project keeps its edges and, if it has no file to edit, gets the new ones too. */
  private isWiredWhole(context: RuleContext, after: ProjectEdges, index: number): boolean {
    const mustFollow = !this.inventory[index]?.hasFiles && !context.isExcluded(after.project);
    return context.requirements.all.every(({ name, needs }) => {
      const had = this.today[index]?.edges.get(name);
      const needed = had && mustFollow ? readEdges(context.edges, after.project, needs) : [];
      return [...(had ?? []), ...needed].every((edge) => isKept(edge, name, after));
    });
  }

  private addsOrder({ requirements }: RuleContext, after: TaskGraph): boolean {
    const wired = new Set(requirements.all.flatMap(({ name, needs }) => (needs[0] ? name : [])));
    if (after.hasCycleThrough(wired) && !this.before.hasCycleThrough(wired)) return true;
    return [...this.waits].some(([name, had]) =>
      [...after.waitedForBy(name)].some(
        (entry) => !had.has(entry) && !isGenerated(requirements.get(nameIn(entry))),
      ),
    );
  }
}

function edgesAfter(
  { workspace, pluginProjects, requirements, edges }: RuleContext,
  desired: DesiredState,
  today: ProjectEdges,
  index: number,
): ProjectEdges {
  const project: Project =
    desired.projects[index] ?? pluginProjects[index - desired.projects.length] ?? today.project;
  const lists = new Map<string, readonly Edge[]>();
  for (const requirement of requirements.all) {
    const { name } = requirement;
    if (!today.edges.has(name) && !(isGenerated(requirement) && declares(project, name))) continue;
    const list = resolveTarget(project, name, desired.defaults)?.dependsOn;
    const old = resolveTarget(today.project, name, workspace.defaults)?.dependsOn;
    if (list === undefined || sameValue(list, old)) continue;
    const inherited = list.includes(SPREAD) ? (today.edges.get(name) ?? []) : [];
    lists.set(name, [...inherited, ...readEdges(edges, today.project, list)]);
  }
  return lists.size === 0 ? today : { ...today, edges: new Map([...today.edges, ...lists]) };
}

function isKept({ target, of }: Edge, name: string, { edges }: ProjectEdges): boolean {
  const leadsNowhere = of === 'self' && !edges.has(target) && !isGlob(target);
  const isSame = (other: Edge): boolean => other.target === target && sameValue(other.of, of);
  return leadsNowhere || (edges.get(name)?.some(isSame) ?? false);
}
