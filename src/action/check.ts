// The verdict on the checkout: from its files alone, with its own Nx, or with another job's answer.
import { join } from 'node:path';
import { planWithNx } from '../ask-nx/plan-with-nx';
import type { RunMessage } from '../github/context';
import { FINDING_KINDS } from '../plan/finding';
import type { Plan } from '../plan/plan';
import { Requirements } from '../plan/requirements/requirement';
import {
  failedPlan,
  failedWarnings,
  findingOf,
  withFindings,
  withoutFix,
  withoutRecordUpdates,
  withVerifyIds,
} from '../plan/verdict';
import { describeEdge } from '../workspace/edge';
import type { Graph, GraphTarget } from '../workspace/graph';
import { NX_JSON } from '../workspace/nx-json';
import { type Checkout, planAt } from './checkout';
import { NOT_CHECKED_OUT } from './checkout-files';
import { type Inferred, packInferred, unpackInferred } from './inferred';
import type { ActionInputs } from './inputs';

export interface Check {
  /** What the bot acts on. */
  readonly verdict: Plan;
  /** The same, as the CLI's check reports it. */
  readonly report: Plan;
  readonly graph?: Graph;
  /** For the output of that name. */
  readonly inferred?: string;
  /** Why the input `inferred` was not used. */
  readonly unusable?: string;
  readonly messages: readonly RunMessage[];
}

/** `head` is the commit that the run is for. */
export function checkCheckout(checkout: Checkout, inputs: ActionInputs, head: string): Check {
  const plain = planAt(checkout, checkout.files);
  if (plain.status === 'error') return checkOf(plain);
  if (inputs.verify) return verify(checkout, plain, head);
  if (inputs.inferred === undefined) return checkOf(plain);

  const answer = unpackInferred(inputs.inferred, head, plain.root);
  if (typeof answer === 'string') {
    const unusable = `the input \`inferred\` ${answer}`;
    const message = `This job goes by the files alone, since ${unusable}. Run the whole workflow again.`;
    return { ...checkOf(plain), unusable, messages: [{ severity: 'warning', message }] };
  }
  const verdict = planWithInferred(checkout, plain, answer);
  const graph = answer.refused ? undefined : answer.graph;
  return { verdict, report: withVerifyIds(verdict, plain), graph, messages: [] };
}

export function checkOf(plan: Plan): Check {
  return { verdict: plan, report: plan, messages: [] };
}

function verify(checkout: Checkout, plain: Plan, head: string): Check {
  const { top, files, cwd, configFile, skipped } = checkout;
  // A plugin can infer a project from any file, so Nx has to see them all.
  const prefix = plain.root === '' ? '' : `${plain.root}/`;
  const lacking = [...skipped].find((path) => path.startsWith(prefix));
  if (lacking !== undefined) {
    return checkOf(failedPlan('unreadable-file', `Nx can't read it: ${NOT_CHECKED_OUT}.`, lacking));
  }
  const workspace = { root: join(top, plain.root), files, options: { cwd, configFile } };
  const { plan, graph } = planWithNx(plain, workspace, { verify: true, writes: false });
  if (graph === undefined) return checkOf(plan);
  const { root } = plain;
  const faults = plan.findings.flatMap(({ id }) =>
    id === 'cycle' ? 'task-cycle' : FINDING_KINDS[id] === 'order' ? id : [],
  );
  const failed = [...new Set([...faults, ...failedWarnings(plan)])];
  const check =
    plan.status === 'error'
      ? checkOf(plan)
      : { verdict: plan, report: withVerifyIds(plan, plain), graph, messages: [] };
  // A refusal must reach the next job, or that would make the fix. It needs no graph for it.
  if (plan.refused || plan.status === 'error') {
    const empty = { projects: [], tasks: [] };
    return {
      ...check,
      inferred: packInferred({ root, refused: true, failed, graph: empty }, head),
    };
  }

  let problem = '';
  for (const shorten of [(whole: Graph) => whole, (whole: Graph) => onlyWired(whole, plan)]) {
    const inferred = packInferred({ root, refused: false, failed, graph: shorten(graph) }, head);
    // It is handed on only if the next job will take it, and come to the same fix.
    const answer = unpackInferred(inferred, head, root);
    if (typeof answer === 'string') problem = answer;
    else if (hasSameFix(planWithInferred(checkout, plain, answer), plan))
      return { ...check, inferred };
    else problem ||= 'would lead to another fix';
  }
  const message = `The output \`inferred\` is empty, since Nx's answer ${problem}. A job that takes it goes by the files alone.`;
  return { ...check, messages: [{ severity: 'notice', message }] };
}

function hasSameFix(one: Plan, other: Plan): boolean {
  const textOf = ({ changes }: Plan): string =>
    changes.map(({ path, after }) => path + after).join();
  return textOf(one) === textOf(other);
}

/** The answer is too short for warnings to be right, and the job that gave it has reported them. */
function planWithInferred(checkout: Checkout, plain: Plan, answer: Inferred): Plan {
  const planned = answer.refused ? plain : planAt(checkout, checkout.files, answer.graph);
  const errors = planned.findings.filter(({ severity }) => severity === 'error');
  const plan = { ...planned, findings: errors };
  const message =
    'The job that asked Nx has found this. Its report has the details and the remedy.';
  return withFindings(
    answer.refused
      ? withoutFix(plan)
      : plain.changes.length > 0
        ? plan
        : withoutRecordUpdates(plan),
    answer.failed.map((id) => findingOf({ id, file: NX_JSON, line: 1, message })),
  );
}

/** Keeps the targets that the lifecycle names, and one of the alike targets for spec files. */
function onlyWired(graph: Graph, plan: Plan): Graph {
  const requirements = new Requirements(plan.requirements);
  const projects = graph.projects.map((project) => {
    const kept = new Map<string, GraphTarget>();
    for (const target of project.targets) {
      const requirement = requirements.get(target.name);
      const key = JSON.stringify([requirement?.pattern?.glob ?? target.name, target.inferred]);
      if (requirement && !kept.has(key)) kept.set(key, target);
    }
    const targets = [...kept.values()].map((target) => {
      // A no-op that lists the specs is known as such by any one of them.
      const { inferred, name } = target;
      const spec = inferred?.dependsOn.find((entry) => describeEdge(entry).startsWith(`${name}--`));
      return inferred && spec
        ? { ...target, inferred: { ...inferred, dependsOn: [spec] } }
        : target;
    });
    return { ...project, targets };
  });
  return { projects, tasks: [] };
}
