import { listNames } from '../../lifecycle/names';
import type { Graph } from '../../workspace/graph';
import { NX_JSON } from '../../workspace/nx-json';
import { draft, type DraftFinding } from '../draft-finding';
import { type Finding, FINDING_KINDS } from '../finding';
import type { RuleContext } from '../rule-context';
import { findHiddenEdges } from './hidden-edges';
import { findDisorder } from './order';
import { describeTaskCycle } from './task-cycle';
import { Tasks } from './tasks';

const IN_NX_JSON = { file: NX_JSON, at: [] };

/** What is wrong with the order in Nx's graph, apart from what the drift in `planned` explains. */
export function verifyOrder(
  context: RuleContext,
  graph: Graph,
  planned: readonly Finding[],
): DraftFinding[] {
  if (graph.projects.length === 0 && context.workspace.projects.length > 0) {
    const message =
      'Nx finds none of the projects that the files show, so it has verified nothing. See what `nx show projects` says.';
    return [draft('verify-failed', IN_NX_JSON, message)];
  }
  const drift = planned.filter(({ id }) => FINDING_KINDS[id] === 'drift');
  const isExplained = ({ project, target = '' }: DraftFinding): boolean =>
    drift.some(
      (one) =>
        one.target !== undefined &&
        context.requirements.standsFor(one.target, target) &&
        (one.project ?? project) === project,
    );
  const tasks = new Tasks(context, graph);
  const cycle = tasks.cycle((name) => context.requirements.has(name));
  return [
    ...findInProjects(context, tasks).filter((finding) => !isExplained(finding)),
    ...describeTaskCycle(context, tasks, cycle),
    ...unseenBy(context, graph).map((message) => draft('not-verified', IN_NX_JSON, message)),
  ];
}

/** One message for each thing that Nx's answer does not show. */
function unseenBy({ workspace, isExcluded }: RuleContext, graph: Graph): string[] {
  const roots = new Set(graph.projects.map(({ root }) => root));
  const missing = workspace.projects.filter((one) => !roots.has(one.root) && !isExcluded(one));
  const names = missing.map(({ name }) => name);
  return [
    names.length > 0 &&
      `Nx does not list ${listNames(names, 5)} among its projects, so the order there is not verified. See what \`nx show projects\` says.`,
    graph.hidesInferredEdges === true &&
      "This release of Nx can't tell what a plugin infers under a project's own `dependsOn`, so an edge that such a list hides may go unnoticed.",
  ].filter((message) => message !== false);
}

function findInProjects(context: RuleContext, tasks: Tasks): DraftFinding[] {
  return tasks.graph.projects.flatMap((node) => {
    const project = tasks.planned(node);
    if (project === undefined) return [];
    // A default applies to an excluded target too, and must cost it nothing.
    const hidden = findHiddenEdges(context, project, node).filter(
      ({ id, target = '' }) => id === 'lost-edge' || !context.isLeftAlone(project, target),
    );
    return [...(context.isExcluded(project) ? [] : findDisorder(context, tasks, node)), ...hidden];
  });
}
