import { catchBadInput } from '../errors/bad-input';
import type { Files } from '../files/files';
import { Folder } from '../files/folder';
import { loadInputs, locateWorkspace, type PlanOptions } from '../inputs/load-inputs';
import type { Wiring } from '../lifecycle/stage';
import type { Workspace } from '../workspace/workspace';
import { resolveConflicts } from './conflicts/resolve';
import { type DesiredState, desiredState } from './desired-state';
import type { DraftFinding } from './draft-finding';
import type { Finding } from './finding';
import type { Plan } from './plan';
import { render } from './render';
import type { RuleResult } from './rule';
import { createContext, type RuleContext } from './rule-context';
import { refuseCycle } from './refusals/cycles';
import { failingWarnings, withoutIgnored } from './warnings/ignored';
import { findRefusals } from './refusals/refusals';
import { findReplacedLists } from './refusals/rival-executors';
import { EMPTY_PLAN, findingOf, withFindings, withProblems } from './verdict';
import { warnOfProjectCycle } from './warnings/project-cycle';
import { findWarnings } from './warnings/warnings';

export type { PlanOptions };

/** A workspace and its lifecycle, read and ready for the rules. */
export interface LoadedWorkspace {
  readonly folder: Folder;
  readonly context: RuleContext;
}

/** Reads the workspace and its lifecycle, and plans the wiring. Bad input gives a plan too. */
export function planWorkspace(files: Files, options: PlanOptions = {}): Plan {
  const plan = (some: Files): Plan => withWorkspace(some, options, (one) => planLoaded(one).plan);
  const first = plan(files);
  if (!first.findings.some(({ id }) => id === 'invalid-json')) return first;
  const unwire = (some: Files): Workspace => loadWorkspace(some, options).context.own;
  return resolveConflicts(first, files, new Folder(files, first.root), { plan, unwire });
}

/** Throws `BadInput`. */
export function loadWorkspace(
  files: Files,
  options: PlanOptions,
  folder = locateWorkspace(files, options),
): LoadedWorkspace {
  return { folder, context: createContext(loadInputs(folder, options)) };
}

/** The plan that `use` makes of the workspace, or one that holds the bad input that it met. */
export function withWorkspace(
  files: Files,
  options: PlanOptions,
  use: (loaded: LoadedWorkspace) => Plan,
): Plan {
  const located = catchBadInput(() => locateWorkspace(files, options));
  const folder = located.value;
  const { value, problems } = folder
    ? catchBadInput(() => use(loadWorkspace(files, options, folder)))
    : { ...located, value: undefined };
  const root = folder?.root ?? options.cwd ?? '';
  return value ?? withProblems({ ...EMPTY_PLAN, root }, problems);
}

/** Also gives the values that the plan's changes lead to. */
export function planLoaded({ folder, context }: LoadedWorkspace): {
  plan: Plan;
  desired: DesiredState;
} {
  const { lifecycle, graph } = context;
  const { source, problems, settings, wiring, stages } = lifecycle;
  const desired = runRules(context);
  const drafts = withoutIgnored(lifecycle, desired.findings).filter(
    ({ id }) => !graph || id !== 'unseen-plugins',
  );
  const { values = new Map(), needsNx = [] } = desired.value;
  const { findings, changes } = render(folder, context, drafts, values);

  const plan: Plan = {
    ...EMPTY_PLAN,
    root: folder.root,
    configFile: source.document.path,
    settings,
    wiring,
    stages: problems.length > 0 ? [] : stages,
    requirements: context.requirements.all,
    reshaped: findings.some((finding) => changesShape(finding, wiring)),
    hasPlugins: context.hasPlugins,
    needsNx,
    hasAnswer: graph !== undefined,
    failOn: failingWarnings(lifecycle),
    changes,
  };
  const all = [...problems.map(findingOf), ...findings];
  return { plan: withFindings(plan, all), desired: desired.value };
}

/** `plan` with more findings about the workspace that it was made on. */
export function withDrafts(
  { folder, context }: LoadedWorkspace,
  plan: Plan,
  drafts: readonly DraftFinding[],
): Plan {
  const kept = withoutIgnored(context.lifecycle, drafts);
  return withFindings(plan, render(folder, context, kept, new Map()).findings);
}

function changesShape({ id, project }: Finding, wiring: Wiring): boolean {
  if (id === 'missing-default' || id === 'stale-default') return true;
  // The direct wiring has no default for a hook, so a new order shows in those of bound targets.
  return (
    wiring === 'direct' && project === undefined && (id === 'missing-edge' || id === 'stale-edge')
  );
}

/** All the rules, on data alone. Where the input is refused, the workspace stays as it is. */
export function runRules(context: RuleContext): RuleResult<DesiredState> {
  const refusals = findRefusals(context);
  if (refusals.length > 0 || context.lifecycle.problems.length > 0) {
    return { value: context.workspace, findings: refusals };
  }
  const { value, findings } = desiredState(context);
  const cycle = refuseCycle(context, value);
  return {
    value,
    findings: [
      ...findings,
      ...(cycle.length > 0 ? cycle : warnOfProjectCycle(context, value)),
      ...findReplacedLists(context, value),
      ...findWarnings(context),
    ],
  };
}
