import { lineOf } from '../jsonc/parse/document';
import { catchBadInput } from '../errors/bad-input';
import { type Finding, type FindingId, severityOf } from '../plan/finding';
import type { Plan } from '../plan/plan';
import { findingOf, withFindings } from '../plan/verdict';
import { exclusion } from '../plan/exclusion';
import { diskFiles } from '../files/disk';
import { childPath, Folder } from '../files/folder';
import { NX_JSON } from '../workspace/nx-json';
import { askNx } from './ask-nx';
import { findNx } from './load-nx';
import { type Fault, findFaults, findTaskCycle } from './order';

const MAX_ERROR_LENGTH = 600;

function withRemark(plan: Plan, id: FindingId, message: string): Plan {
  return withFindings(plan, [findingOf({ id, file: NX_JSON, line: 1, message })]);
}

/** `plan`, or an error where the workspace at `root` has no Nx to ask. */
export function requireNx(plan: Plan, root: string): Plan {
  if (plan.status === 'error' || findNx(root)) return plan;
  const message =
    "Nx is not installed in this workspace, and `verify` needs it. Install the workspace's dependencies first.";
  return withRemark(plan, 'verify-failed', message);
}

/** Adds what the workspace's own Nx says of the order. `written`: the changes are on the disk. */
export function verifyPlan(unchecked: Plan, root: string, written = false): Plan {
  const plan = requireNx(unchecked, root);
  if (plan.status === 'error') return plan;
  if (plan.status === 'drift' && !written) {
    return withRemark(plan, 'not-verified', 'Nx is asked only once the files are in sync.');
  }

  const names = plan.requirements.map(({ name }) => name);
  const graph = askNx(root, names);
  if ('error' in graph) {
    const lines = graph.error.split('\n').filter((line) => !/^\s*(at |$)/.test(line));
    const cause = [...new Set(lines.map((line) => line.trim()))].join(' ');
    const message = `Nx could not make its project graph: ${cause.slice(0, MAX_ERROR_LENGTH)}`;
    return withRemark(plan, 'verify-failed', message);
  }

  const isExcluded = exclusion(plan.exclude);
  const faults = [
    ...graph.projects.flatMap((project) =>
      isExcluded(project) ? [] : findFaults(graph, project, plan.requirements),
    ),
    ...findTaskCycle(graph),
  ];
  const folder = new Folder(diskFiles(root), '');
  const seen = { ...plan, findings: plan.findings.filter(({ id }) => id !== 'unseen-plugins') };
  return withFindings(
    seen,
    faults.map((fault) => placeFault(folder, fault)),
  );
}

function placeFault(folder: Folder, { id, project, target, predicate }: Fault): Finding {
  const read = (name: string): ReturnType<Folder['document']> =>
    catchBadInput(() => folder.document(childPath(project.root, name))).value;
  const inProject = id !== 'unwired-project' && id !== 'hidden-inferred-edges';
  const manifest = inProject ? (read('project.json') ?? read('package.json')) : undefined;
  const document = manifest ?? folder.document(NX_JSON);
  const at = manifest
    ? [...(manifest.path.endsWith('package.json') ? ['nx'] : []), 'targets', target ?? '']
    : target === undefined
      ? ['plugins']
      : ['targetDefaults', target];
  const message = `\`${project.name}${target === undefined ? '' : `:${target}`}\` ${predicate}`;
  return {
    id,
    severity: severityOf(id),
    file: document?.path ?? NX_JSON,
    line: document ? lineOf(document, at) : 1,
    project: project.name,
    target,
    message,
    cause: `${target === undefined ? 'Each of these projects' : `\`${target}\``} ${predicate}`,
  };
}
