import { type JsonDocument, lineOf } from '../jsonc/parse/document';
import { BadInput } from '../errors/bad-input';
import type { Json, JsonPath } from '../jsonc/value';
import { chainOrder, type Link } from '../lifecycle/chain';
import { describeEdge } from '../workspace/edge';
import { dependsOnOf, SPREAD } from '../workspace/layer';
import { declares, type Project } from '../workspace/project';
import { resolveTarget } from '../workspace/target';
import { documentsOf } from '../workspace/workspace';
import type { Inputs } from '../inputs/load-inputs';
import { prepareWiring, type Wiring } from '../plan/rule-context';

/** One thing that a step waits for. It has no source where the files lack it. */
export interface Reason {
  readonly waitsFor: string;
  readonly source?: { readonly file: string; readonly line: number };
}

export interface Step {
  readonly name: string;
  readonly stage: string;
  readonly role: Link['kind'] | 'bound';
  /** Whether Nx runs something for it. */
  readonly real: boolean;
  readonly reasons: readonly Reason[];
}

export interface Explanation {
  readonly project?: string;
  readonly excluded: boolean;
  /** In an order that Nx may run them. */
  readonly steps: readonly Step[];
  /** Bound targets that no file gives the project, but that a plugin may. */
  readonly unseen: readonly string[];
  /** The stages asked for, with only the project's bound targets. */
  readonly chain: readonly Link[];
}

/** What runs for `project`, by today's files; without one, by the lifecycle alone. */
export function explainOrder(survey: Inputs, project?: Project, stage?: string): Explanation {
  const { lifecycle, workspace } = survey;
  if (lifecycle.problems.length > 0) throw new BadInput(lifecycle.problems);
  const wiring = prepareWiring(lifecycle, workspace);
  const has = (name: string): boolean => project === undefined || declares(project, name);
  const links = linksInOrder(lifecycle.chain, stage);
  const chain = links.map((link) => ({
    ...link,
    bound: link.bound.filter(({ target }) => has(target)),
  }));
  const documents = new Map(documentsOf(workspace).map((document) => [document.path, document]));

  const steps = chain.flatMap((link) =>
    [...link.bound.map(({ target }) => target), link.name].map((name): Step => {
      const role = name === link.name ? link.kind : 'bound';
      const needs = (wiring.duties.get(name)?.needs ?? []).filter((need) => {
        const { target } = wiring.edges.read(need);
        return wiring.duties.get(target)?.role !== 'bound' || has(target);
      });
      const why = project
        ? fromFiles(wiring, documents, project, name, needs)
        : { real: role === 'bound', reasons: fromLifecycle(wiring, link, name, needs) };
      return { name, stage: link.stage, role, ...why };
    }),
  );
  const absent = links
    .flatMap(({ bound }) => bound.map(({ target }) => target))
    .filter((t) => !has(t));
  return {
    project: project?.name,
    excluded: project !== undefined && wiring.isExcluded(project),
    steps: inRunningOrder(steps),
    unseen: wiring.hasPlugins ? absent : [],
    chain,
  };
}

/** The links of `stage` and the stages that it runs after, or of all, earliest first. */
function linksInOrder(chain: readonly Link[], stage: string | undefined): Link[] {
  const order = chainOrder(chain);
  const stageOf = new Map(chain.map((link) => [link.name, link.stage]));
  for (const link of chain) for (const { target } of link.bound) stageOf.set(target, link.stage);
  const seen = new Set<string>();
  const visit = (name: string): Link[] => {
    if (seen.has(name)) return [];
    seen.add(name);
    const links = chain.filter((link) => link.stage === name);
    const earlier = (order.get(links[0]?.name ?? '') ?? []).flatMap((t) => stageOf.get(t) ?? []);
    return [...earlier.flatMap(visit), ...links];
  };
  return (stage === undefined ? [...stageOf.values()] : [stage]).flatMap(visit);
}

/** The user's own edges can put a step before one that the lifecycle names earlier. */
function inRunningOrder(steps: readonly Step[]): Step[] {
  const waiting = new Map(steps.map((step) => [step.name, step]));
  const visit = (name: string): Step[] => {
    const step = waiting.get(name);
    if (step === undefined) return [];
    waiting.delete(name);
    return [...step.reasons.flatMap(({ waitsFor }) => visit(waitsFor)), step];
  };
  return steps.flatMap(({ name }) => visit(name));
}

function sourceOf(document: JsonDocument | undefined, at: JsonPath): Reason['source'] {
  return document && { file: document.path, line: lineOf(document, at) };
}

function fromLifecycle(wiring: Wiring, link: Link, name: string, needs: readonly Json[]): Reason[] {
  const { document, at } = wiring.lifecycle.source;
  return needs.map(describeEdge).map((waitsFor, index) => {
    const binding = link.bound.find(({ target }) => target === name || target === waitsFor);
    const own = link.kind === 'start' ? [...link.at, 'dependsOn', index] : link.at;
    const path = binding ? ['bindings', binding.target] : own;
    return { waitsFor, source: sourceOf(document, [...at, ...path]) };
  });
}

function fromFiles(
  { workspace, nx, edges, duties }: Wiring,
  documents: ReadonlyMap<string, JsonDocument>,
  project: Project,
  name: string,
  needs: readonly Json[],
): Pick<Step, 'real' | 'reasons'> {
  const target = resolveTarget(project, name, workspace.defaults, nx);
  const layers = [...(target?.defaults ?? []), ...(target?.own ?? [])];
  // Nx drops the edge to a bound target that the project lacks.
  const list = (target?.dependsOn ?? []).filter((entry) => {
    const local = edges.local(entry) ?? '';
    return entry !== SPREAD && (duties.get(local)?.role !== 'bound' || declares(project, local));
  });
  const present = list.map((entry): Reason => {
    const layer = layers.findLast(({ config }) => dependsOnOf(config)?.includes(entry));
    const at = [...(layer?.at ?? []), 'dependsOn', dependsOnOf(layer?.config)?.indexOf(entry) ?? 0];
    return {
      waitsFor: describeEdge(entry),
      source: sourceOf(documents.get(layer?.file ?? ''), at),
    };
  });
  const lacking = needs.filter((need) => !edges.covers(list, need));
  return {
    real: target?.real ?? false,
    reasons: [...present, ...lacking.map((need) => ({ waitsFor: describeEdge(need) }))],
  };
}
