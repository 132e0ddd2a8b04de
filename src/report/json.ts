import type { Plan } from '../plan/plan';
import { failsAfterFix } from '../plan/verdict';

/** The `--json` report. Its keys are a promise to users, so they are picked one by one. */
export function formatJson(plan: Plan, written: boolean): string {
  const fixed = written && plan.status === 'drift' && !failsAfterFix(plan);
  const report = {
    status: fixed ? 'fixed' : plan.status,
    configFile: plan.configFile ?? null,
    ...(plan.verified && { verified: true }),
    changedFiles: plan.changes.map(({ path }) => path),
    findings: plan.findings.map(({ id, severity, file, line, project, target, message }) => ({
      id,
      severity,
      file,
      line,
      project,
      target,
      message,
    })),
  };
  return printJson(report);
}

export function printJson(value: unknown): string {
  // A CI runner obeys `##[` anywhere in a line, and JSON can spell it another way.
  return `${JSON.stringify(value, null, 2).replaceAll('##', '#\\u0023')}\n`;
}
