import type { Graph } from '../../workspace/graph';
import { NX_JSON } from '../../workspace/nx-json';
import { type DesiredState, desiredState } from '../desired-state';
import { draft, type DraftFinding } from '../draft-finding';
import { FINDING_KINDS } from '../finding';
import { isGenerated } from '../requirements/requirement';
import type { RuleResult } from '../rule';
import type { RuleContext } from '../rule-context';
import { refuseHiddenConfigurations } from '../refusals/hidden-configurations';
import { refuseTakenTargets } from '../refusals/stage-targets';
import { findWarnings } from '../warnings/warnings';
import { findHiddenEdges } from './hidden-edges';
import { findDisorder } from './order';
import { cycleFindings } from './places';
import { Tasks } from './tasks';

const REMEDY = 'Write the wiring with `--verify` to fix it.';

/** The rules of `verify`, for files that are in sync. They change nothing. */
export function verifyOrder(context: RuleContext, graph: Graph): RuleResult<DesiredState> {
  const { workspace, requirements } = context;
  const taken = [...refuseTakenTargets(context), ...refuseHiddenConfigurations(context)];
  if (taken.length > 0) return { value: workspace, findings: taken };

  if (graph.projects.length === 0 && workspace.projects.length > 0) {
    const message =
      'Nx finds none of the projects that the files show, so it has verified nothing. See what `nx show projects` says.';
    return {
      value: workspace,
      findings: [draft('verify-failed', { file: NX_JSON, at: [] }, message)],
    };
  }

  const desired = desiredState(context).findings;
  const fixable = desired.flatMap((finding) => asBrokenOrder(context, finding) ?? []);
  const isExplained = ({ project, target }: DraftFinding): boolean =>
    fixable.some((one) => one.target === target && (one.project ?? project) === project);
  const tasks = new Tasks(context, graph);
  const findings = [
    ...fixable,
    ...findInProjects(context, tasks).filter((finding) => !isExplained(finding)),
    ...cycleFindings(
      context,
      tasks,
      tasks.cycle((name) => requirements.has(name)),
    ),
    ...desired.filter(({ id }) => FINDING_KINDS[id] === 'warning'),
    ...findWarnings(context).filter(({ id }) => id !== 'unseen-plugins'),
  ];
  return { value: workspace, findings };
}

/** Drift that shows only once Nx was asked. The plain check, and so the bot, can't fix it. */
function asBrokenOrder(
  { requirements }: RuleContext,
  finding: DraftFinding,
): DraftFinding | undefined {
  const { id, target = '', message, cause } = finding;
  if (FINDING_KINDS[id] !== 'drift' || id === 'stale-record') return undefined;
  return {
    ...finding,
    id: isGenerated(requirements.get(target)) ? 'unwired-target' : 'lost-edge',
    message: `${message} ${REMEDY}`,
    cause: `${cause} ${REMEDY}`,
  };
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
