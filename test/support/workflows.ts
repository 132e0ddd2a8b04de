import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { parse } from 'yaml';
import { node24 } from './installs';
import { readText, REPOSITORY } from './scratch';

export interface WorkflowFile {
  name: string;
  content: string;
}

interface Workflow {
  jobs?: Record<string, { steps?: { uses?: string; with?: object }[] }>;
}

/** What GitHub's own parser finds wrong. A file named `action.yml` is parsed as an action. */
export function parserProblems(files: readonly WorkflowFile[]): string[] {
  const script = join(__dirname, 'parse-workflows.mjs');
  const input = JSON.stringify(files);
  return JSON.parse(execFileSync(node24(), [script], { input, encoding: 'utf8' }));
}

/** The same, and each input that a step gives this action but `action.yml` lacks. */
export function workflowProblems(files: readonly WorkflowFile[]): string[] {
  const problems = parserProblems(files);
  if (problems.length > 0) return problems;
  const { inputs } = parse(readText(REPOSITORY, 'action.yml'));
  return files.flatMap(({ name, content }) =>
    Object.values((parse(content) as Workflow).jobs ?? {})
      .flatMap(({ steps = [] }) => steps)
      .filter(({ uses = '' }) => uses === './' || uses.includes('/nx-lifecycle-action@'))
      .flatMap((step) => Object.keys(step.with ?? {}))
      .filter((input) => !Object.hasOwn(inputs, input))
      .map((input) => `${name}: the action has no input ${input}`),
  );
}
