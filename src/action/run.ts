import { join } from 'node:path';
import { runBot } from '../github/bot';
import { messageOf } from '../github/client/failure';
import { type Head, readHead } from '../github/head/head';
import { PullRequest } from '../github/pull-request';
import type { Remark } from '../github/task';
import { verifyPlan } from '../ask-nx/verify';
import type { Plan } from '../plan/plan';
import { failedPlan } from '../plan/verdict';
import { FIX_COMMAND, fixCommandOf } from '../report/fix-command';
import { type Checkout, locateCheckout, planAt } from './checkout';
import { connectToGitHub, eventName, readPullEvent, workflowFile } from './event';
import { BadUsage, type Inputs, readInputs } from './inputs';
import { type Outcome, publish } from './publish';

/** Judges, lets the bot act, and reports. Never throws, so that no run ends in a stack trace. */
export async function run(): Promise<void> {
  let failOnDrift = true;
  let outcome: Outcome;
  try {
    const inputs = readInputs(eventName());
    failOnDrift = inputs.failOnDrift;
    outcome = await judgeAndMend(inputs);
  } catch (error) {
    const id = error instanceof BadUsage ? 'invalid-usage' : 'internal-error';
    const verdict = failedPlan(id, messageOf(error), workflowFile());
    outcome = { verdict, fixCommand: FIX_COMMAND, remarks: [] };
  }
  const { status } = outcome.verdict;
  process.exitCode = status === 'error' || (status === 'drift' && failOnDrift) ? 1 : 0;
  await publish(outcome);
}

async function judgeAndMend(inputs: Inputs): Promise<Outcome> {
  const checkout = locateCheckout(inputs);
  const outcomeOf = (verdict: Plan): Outcome => ({
    verdict,
    fixCommand: fixCommandOf(verdict.settings, checkout),
    remarks: [],
  });
  // There the checkout is the default branch, which says nothing about the pull request.
  const judgesHead = eventName() === 'pull_request_target';
  const hasBot = inputs.suggest || inputs.commit || inputs.fixLabel !== undefined;
  const event = judgesHead || hasBot ? readPullEvent() : undefined;
  if (event === undefined) {
    if (judgesHead) throw new BadUsage('The event names no pull request.');
    return outcomeOf(judgeCheckout(checkout, inputs));
  }

  const pull = new PullRequest(connectToGitHub(inputs.token), event.number);
  let reading: Promise<Head> | undefined;
  const head = (): Promise<Head> =>
    (reading ??= readHead(pull.client, event.head, checkout.files, (at) => planAt(checkout, at)));
  const outcome = outcomeOf(judgesHead ? await judgeHead(head) : judgeCheckout(checkout, inputs));
  const remarks: Remark[] = [];
  const fix = await runBot({ ...outcome, pull, event, options: inputs, head, remarks });
  return { ...outcome, remarks, fix };
}

function judgeCheckout(checkout: Checkout, { verify }: Inputs): Plan {
  const plan = planAt(checkout, checkout.files);
  return verify ? verifyPlan(plan, join(checkout.top, plan.root)) : plan;
}

async function judgeHead(head: () => Promise<Head>): Promise<Plan> {
  try {
    return (await head()).plan;
  } catch (error) {
    const message = `Could not read the pull request's head: ${messageOf(error)}.`;
    return failedPlan('unreadable-file', message);
  }
}
