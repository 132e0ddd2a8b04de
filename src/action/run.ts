import { join } from 'node:path';
import { runBot } from '../github/bot';
import { messageOf } from '../github/client/request-error';
import { type Head, readHead } from '../github/head/head';
import { PullRequest } from '../github/pull-request';
import type { RunMessage } from '../github/context';
import { verifyPlan } from '../ask-nx/verify';
import type { Plan } from '../plan/plan';
import { failedPlan } from '../plan/verdict';
import { FIX_COMMAND, fixCommandOf } from '../report/fix-command';
import { type Checkout, locateCheckout, planAt } from './checkout';
import { connectToGitHub, eventName, readPullEvent, workflowFile } from './event';
import { BadUsage, type Inputs, readInputs } from './inputs';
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
    result = { verdict, fixCommand: FIX_COMMAND, messages: [], stack };
  }
  const { status } = result.verdict;
  process.exitCode = status === 'error' || (status === 'drift' && failOnDrift) ? 1 : 0;
  await publish(result);
}

async function checkAndFix(inputs: Inputs): Promise<ActionResult> {
  const checkout = locateCheckout(inputs);
  const resultOf = (verdict: Plan): ActionResult => ({
    verdict,
    fixCommand: fixCommandOf(verdict.settings, checkout),
    messages: [],
  });
  // On this event the checkout is the default branch, which says nothing about the pull request.
  const checksHead = eventName() === 'pull_request_target';
  const hasBot = inputs.suggest || inputs.commit || inputs.fixLabel !== undefined;
  const event = checksHead || hasBot ? readPullEvent() : undefined;
  if (event === undefined) {
    if (checksHead) throw new BadUsage('The event names no pull request.');
    return resultOf(planCheckout(checkout, inputs));
  }

  const pull = new PullRequest(connectToGitHub(inputs.token), event.number);
  let reading: Promise<Head> | undefined;
  const head = (): Promise<Head> =>
    (reading ??= readHead(pull.client, event.head, checkout.files, (at) => planAt(checkout, at)));
  const result = resultOf(checksHead ? await planHead(head) : planCheckout(checkout, inputs));
  const messages: RunMessage[] = [];
  const fix = await runBot({ ...result, pull, event, options: inputs, head, messages });
  return { ...result, messages, fix };
}

function planCheckout(checkout: Checkout, { verify }: Inputs): Plan {
  const plan = planAt(checkout, checkout.files);
  return verify ? verifyPlan(plan, join(checkout.top, plan.root)) : plan;
}

async function planHead(head: () => Promise<Head>): Promise<Plan> {
  try {
    return (await head()).plan;
  } catch (error) {
    const message = `Could not read the pull request's head: ${messageOf(error)}.`;
    return failedPlan('unreadable-file', message);
  }
}
