import { join } from 'node:path';
import type { Files } from '../files/files';
import { runBot } from '../github/bot';
import { messageOf } from '../github/client/request-error';
import { type Commit, type Head, readCommit } from '../github/head/head';
import { PullRequest } from '../github/pull-request';
import type { RunMessage } from '../github/context';
import { verifyPlan } from '../ask-nx/verify';
import type { Plan } from '../plan/plan';
import { failedPlan } from '../plan/verdict';
import type { FixCommand } from '../report/fix-command';
import { type Checkout, locateCheckout, planAt } from './checkout';
import { NOT_CHECKED_OUT } from './checkout-files';
import { connectToGitHub, eventName, readPullEvent, workflowFile } from './event';
import { fixCommandFor } from './fix-command';
import { BadUsage, type Inputs, readInputs } from './inputs';
import { once } from './once';
import { type ActionResult, publish } from './publish';

interface Check {
  readonly verdict: Plan;
  readonly fixCommand: FixCommand;
}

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

async function checkAndFix(inputs: Inputs): Promise<ActionResult> {
  const checkout = locateCheckout(inputs);
  // On this event the checkout is the default branch, which says nothing about the pull request.
  const checksHead = eventName() === 'pull_request_target';
  const hasBot = inputs.suggest || inputs.commit || inputs.fixLabel !== undefined;
  const event = checksHead || hasBot ? readPullEvent() : undefined;
  if (event === undefined) {
    if (checksHead) throw new BadUsage('The event names no pull request.');
    return { ...checkCheckout(checkout, inputs), messages: [] };
  }

  const pull = new PullRequest(connectToGitHub(inputs.token), event.number);
  const plan = (files: Files): Plan => planAt(checkout, files);
  const read = (sha: string): Promise<Commit> => readCommit(pull.client, sha, checkout);
  const head = once(async (): Promise<Head> => {
    const commit = await read(event.head);
    return { ...commit, plan: await commit.read(plan) };
  });
  const check = checksHead ? await checkHead(head, checkout) : checkCheckout(checkout, inputs);
  const messages: RunMessage[] = [];
  const fix = await runBot({
    ...check,
    pull,
    event,
    options: inputs,
    checkout: checksHead ? undefined : checkout,
    plan,
    readCommit: read,
    head,
    messages,
  });
  return {
    verdict: check.verdict,
    fixCommand: fix === undefined ? check.fixCommand : undefined,
    messages,
    fix,
  };
}

function checkCheckout(checkout: Checkout, { verify }: Inputs): Check {
  const plan = planAt(checkout, checkout.files);
  const verdict = verify ? verifyCheckout(checkout, plan) : plan;
  return { verdict, fixCommand: fixCommandFor(verdict, checkout.files, checkout) };
}

function verifyCheckout({ top, files, cwd, configFile, skipped }: Checkout, plan: Plan): Plan {
  if (plan.status === 'error') return plan;
  // A plugin can infer a project from any file, so Nx has to see them all.
  const prefix = plan.root === '' ? '' : `${plan.root}/`;
  const lacking = [...skipped].find((path) => path.startsWith(prefix));
  const workspace = { root: join(top, plan.root), files, options: { cwd, configFile } };
  if (lacking === undefined) return verifyPlan(plan, workspace);
  return failedPlan('unreadable-file', `Nx can't read it: ${NOT_CHECKED_OUT}.`, lacking);
}

async function checkHead(readHead: () => Promise<Head>, checkout: Checkout): Promise<Check> {
  try {
    const head = await readHead();
    const fixCommand = await head.read((files) => fixCommandFor(head.plan, files, checkout));
    return { verdict: head.plan, fixCommand };
  } catch (error) {
    const message = `Could not read the pull request's head: ${messageOf(error)}.`;
    const verdict = failedPlan('unreadable-file', message);
    return { verdict, fixCommand: fixCommandFor(verdict, checkout.files, checkout) };
  }
}
