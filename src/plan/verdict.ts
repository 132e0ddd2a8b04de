import type { Problem } from '../errors/bad-input';
import { NX_JSON } from '../workspace/nx-json';
import { type Finding, FINDING_KINDS, type FindingId, severityOf } from './finding';
import type { Plan, Status } from './plan';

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
    : errors.length > 0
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
