import type { Files } from '../files/files';
import { runBot } from '../github/bot';
import { messageOf } from '../github/client/request-error';
import { type Commit, type Head, readCommit } from '../github/head/head';
import { PullRequest } from '../github/pull-request';
import type { Plan } from '../plan/plan';
import { failedPlan } from '../plan/verdict';
import type { FixCommand } from '../report/fix-command';
import type { Graph } from '../workspace/graph';
import { type Check, checkCheckout, checkOf } from './check';
import { type Checkout, earlyTargetsAt, graphFor, locateCheckout, planAt } from './checkout';
import { connectToGitHub, eventName, headOfEvent, readPullEvent, workflowFile } from './event';
import { fixCommandFor } from './fix-command';
import { BadUsage, type ActionInputs, readInputs } from './inputs';
import { once } from './once';
import { type ActionResult, publish } from './publish';

/** Checks, runs the bot, and reports. Never throws, so that no run ends in a stack trace. */
export async function run(): Promise<void> {
  let failOnDrift = true;
  let result: ActionResult;
  try {
    const inputs = readInputs(eventName());
    failOnDrift = inputs.failOnDrift;
    result = await checkAndFix(inputs);
  } catch (error) {
    const id = error instanceof BadUsage ? 'invalid-usage' : 'internal-error';
    const verdict = failedPlan(id, messageOf(error), workflowFile());
    const debug = id === 'internal-error' && process.env.NX_LIFECYCLE_DEBUG === '1';
    const stack = debug && error instanceof Error ? error.stack : undefined;
    result = { verdict, messages: [], stack };
  }
  const { status } = result.verdict;
  process.exitCode = status === 'error' || (status === 'drift' && failOnDrift) ? 1 : 0;
  await publish(result);
}

async function checkAndFix(inputs: ActionInputs): Promise<ActionResult> {
  const checkout = locateCheckout(inputs);
  // On this event the checkout is the default branch, which says nothing about the pull request.
  const checksHead = eventName() === 'pull_request_target';
  const hasBot = inputs.suggest || inputs.commit || inputs.fixLabel !== undefined;
  const event = checksHead || hasBot ? readPullEvent() : undefined;
  if (event === undefined) {
    if (checksHead) throw new BadUsage('The event names no pull request.');
    const { report, messages, inferred } = checkCheckout(checkout, inputs, headOfEvent());
    const fixCommand = fixCommandFor(report, checkout.files, checkout);
    return { verdict: report, fixCommand, messages, inferred };
  }

  const local = checksHead ? undefined : checkCheckout(checkout, inputs, event.head);
  const graphIn = (files: Files): Graph | undefined =>
    local?.graph && graphFor(checkout, local.verdict.root, files, local.graph);
  const plan = (files: Files): Plan => planAt(checkout, files, graphIn(files));
  const pull = new PullRequest(connectToGitHub(inputs.token), event.number);
  const read = (sha: string): Promise<Commit> => readCommit(pull.client, sha, checkout);
  const head = once(async (): Promise<Head> => {
    const commit = await read(event.head);
    return { ...commit, plan: await commit.read(plan) };
  });
  const { fixCommand, ...check } = local
    ? { ...local, fixCommand: fixCommandFor(local.verdict, checkout.files, checkout) }
    : await checkHead(head, checkout);
  const messages = [...check.messages];
  const fix = await runBot({
    verdict: check.verdict,
    unusableAnswer: check.unusable,
    fixCommand,
    pull,
    event,
    options: inputs,
    checkout: local && checkout,
    plan,
    earlyTargets: (files) => earlyTargetsAt(checkout, files, graphIn(files)),
    readCommit: read,
    head,
    messages,
  });
  const { inferred } = check;
  return fix === undefined
    ? { verdict: check.report, fixCommand, messages, inferred }
    : { verdict: check.verdict, fix, messages, inferred };
}

async function checkHead(
  readHead: () => Promise<Head>,
  checkout: Checkout,
): Promise<Check & { fixCommand: FixCommand }> {
  try {
    const head = await readHead();
    const fixCommand = await head.read((files) => fixCommandFor(head.plan, files, checkout));
    return { ...checkOf(head.plan), fixCommand };
  } catch (error) {
    const message = `Could not read the pull request's head: ${messageOf(error)}.`;
    const verdict = failedPlan('unreadable-file', message);
    return { ...checkOf(verdict), fixCommand: fixCommandFor(verdict, checkout.files, checkout) };
  }
}
