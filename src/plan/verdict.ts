import type { Problem } from '../errors/bad-input';
import { NX_JSON } from '../workspace/nx-json';
import { type Finding, FINDING_KINDS, type FindingId, leftAfterFix, severityOf } from './finding';
import type { Plan, Status } from './plan';
import { isGenerated, Requirements } from './requirements/requirement';

export const EMPTY_PLAN: Plan = {
  status: 'in-sync',
  root: '',
  settings: {},
  wiring: 'chain',
  stages: [],
  requirements: [],
  reshaped: false,
  hasPlugins: false,
  needsNx: [],
  hasAnswer: false,
  verified: false,
  refused: false,
  failOn: [],
  findings: [],
  changes: [],
};

export function findingOf(problem: Omit<Problem, 'id'> & { readonly id: FindingId }): Finding {
  return { ...problem, severity: severityOf(problem.id), cause: problem.message };
}

/** `plan` with more findings, and the status that they lead to. */
export function withFindings(plan: Plan, more: readonly Finding[]): Plan {
  const all = [...plan.findings, ...more];
  const errors = all.filter(({ severity }) => severity === 'error');
  const isBadInput = ({ id }: Finding): boolean => FINDING_KINDS[id] === 'input';
  const status: Status = errors.some(isBadInput)
    ? 'error'
    : errors.length > 0 || all.some(({ id }) => plan.failOn.includes(id))
      ? 'drift'
      : 'in-sync';
  // Drift is beside the point until the input is fixed, and may be due to it.
  const findings = all.filter(({ id }) => status !== 'error' || FINDING_KINDS[id] !== 'drift');
  return {
    ...plan,
    status,
    findings: findings.sort((a, b) => rank(a) - rank(b)),
    changes: status === 'error' ? [] : plan.changes,
  };
}

export function withProblems(plan: Plan, problems: readonly Problem[]): Plan {
  return withFindings(plan, problems.map(findingOf));
}

/** Whether `verify` found a fault, which the plain check can't see. */
export function isOrderBroken({ findings }: Plan): boolean {
  return findings.some(({ id }) => FINDING_KINDS[id] === 'order');
}

/** The ids of the plan's warnings that fail the check. */
export function failedWarnings({ findings, failOn }: Plan): FindingId[] {
  return failOn.filter((id) => findings.some((finding) => finding.id === id));
}

/** Whether the check fails for a reason that writing the plan's changes would not end. */
export function failsAfterFix(plan: Plan): boolean {
  return isOrderBroken(plan) || failedWarnings(plan).length > 0;
}

/** Whether the files have all their wiring. A warning may still fail the check. */
export function isWired({ status, changes }: Plan): boolean {
  return status !== 'error' && changes.length === 0;
}

/** Why the plan's fix is unsafe without Nx's answer, if it is. Only a run that can ask may make it. */
export function whyFixNeedsNx({ needsNx, changes }: Plan): string | undefined {
  return changes.length > 0 ? needsNx.find(({ required }) => required)?.text : undefined;
}

/**
 * Drift that shows only in Nx's answer is reported as a fault of the order, so that its id tells it
 * from what a plain check finds. `plain` is the plan that the files alone gave.
 */
export function withVerifyIds(plan: Plan, plain?: Plan): Plan {
  if (plain !== undefined && plain.changes.length > 0) return plan;
  const requirements = new Requirements(plan.requirements);
  const remedy = 'Write the wiring with `--verify` to fix it.';
  const findings = plan.findings.flatMap((finding): Finding | [] => {
    const { id, target = '', message, cause } = finding;
    if (FINDING_KINDS[id] !== 'drift') return finding;
    if (id === 'stale-record') return [];
    return {
      ...finding,
      id: isGenerated(requirements.get(target)) ? 'unwired-target' : 'lost-edge',
      message: `${message} ${remedy}`,
      cause: `${cause} ${remedy}`,
    };
  });
  return findings.some(({ severity }) => severity === 'error') ? { ...plan, findings } : plan;
}

/** What is left of a plan whose changes must not be made. */
export function withoutFix(plan: Plan): Plan {
  return { ...plan, findings: leftAfterFix(plan.findings), changes: [], refused: true };
}

/** A record that only Nx's answer would update changes no task, so it fails no check. */
export function withoutRecordUpdates(plan: Plan): Plan {
  const drift = plan.findings.filter(({ id }) => FINDING_KINDS[id] === 'drift');
  if (!drift.every(({ id }) => id === 'stale-record')) return plan;
  return withFindings({ ...plan, findings: leftAfterFix(plan.findings), changes: [] }, []);
}

function rank({ severity, file }: Finding): number {
  return ['error', 'warning', 'notice'].indexOf(severity) * 2 + (file === NX_JSON ? 0 : 1);
}

/** `plan` with a finding that is about the run, and has no line of its own. */
export function withMessage(
  plan: Plan,
  id: FindingId,
  message: string,
  file: string = NX_JSON,
): Plan {
  return withFindings(plan, [findingOf({ id, file, line: 1, message })]);
}

/** The plan of a run that could not start. */
export function failedPlan(id: FindingId, message: string, file?: string): Plan {
  return withMessage(EMPTY_PLAN, id, message, file);
}
