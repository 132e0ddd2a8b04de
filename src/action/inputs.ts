import { getInput } from '@actions/core';
import type { BotOptions } from '../github/context';

export interface ActionInputs extends BotOptions {
  readonly workingDirectory: string;
  readonly configFile: string | undefined;
  readonly failOnDrift: boolean;
  readonly verify: boolean;
  /** Nx's answer, from a job that has verified. */
  readonly inferred: string | undefined;
  readonly token: string;
}

/** A mistake in the workflow, rather than in the workspace. */
export class BadUsage extends Error {}

/** An expression in a workflow can give an empty text, which then stands for the default. */
export function readInputs(eventName: string): ActionInputs {
  const inputs: ActionInputs = {
    workingDirectory: text('working-directory') ?? '.',
    configFile: text('config-file'),
    failOnDrift: flag('fail-on-drift') ?? true,
    suggest: flag('suggest') ?? false,
    fixLabel: text('fix-label'),
    commit: flag('commit') ?? false,
    commitMessage: text('commit-message') ?? 'chore: sync the Nx lifecycle wiring',
    statusName: text('status-name'),
    verify: flag('verify') ?? false,
    inferred: text('inferred'),
    token: getInput('token'),
  };
  if (inputs.verify && eventName === 'pull_request_target') {
    throw new BadUsage(
      "`verify` is refused on `pull_request_target`: it runs the workspace's code, which would " +
        'hand a writing token to a stranger. Use it on `pull_request`.',
    );
  }
  if (inputs.inferred !== undefined && eventName === 'pull_request_target') {
    throw new BadUsage(
      "`inferred` is refused on `pull_request_target`: only a job that runs the pull request's " +
        'code can make it, which no job should on this event. Use it on `pull_request`.',
    );
  }
  if (inputs.verify && inputs.inferred !== undefined) {
    throw new BadUsage(
      '`inferred` is refused with `verify`: a job that asks Nx itself needs no answer from another.',
    );
  }
  if (inputs.verify && inputs.statusName !== undefined) {
    throw new BadUsage(
      '`status-name` is refused with `verify`: the status would pass a commit that Nx has not ' +
        "verified. Commit with a GitHub App's token instead, so that the check runs again.",
    );
  }
  return inputs;
}

function text(name: string): string | undefined {
  return getInput(name) || undefined;
}

function flag(name: string): boolean | undefined {
  const value = text(name);
  if (value === undefined) return undefined;
  if (/^(true|false)$/i.test(value)) return value.toLowerCase() === 'true';
  throw new BadUsage(`The input \`${name}\` must be \`true\` or \`false\`, not \`${value}\`.`);
}
