import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { parse } from 'yaml';
import { readJson, readText, REPOSITORY, scratch } from '../scratch';
import type { CheckoutOptions } from './origin';
import type { GitHub } from './server';
import { REPOSITORY_NAME, TOKEN } from './state';

export const ACTION: {
  inputs: Record<string, { default?: string }>;
  outputs: Record<string, unknown>;
  runs: { main: string };
} = parse(readText(REPOSITORY, 'action.yml'));

const EXAMPLES: { name: string; examples: { action?: string; pull_request?: object }[] }[] =
  readJson(REPOSITORY, 'node_modules/@octokit/webhooks-examples/api.github.com/index.json');

export interface Trigger extends CheckoutOptions {
  event?: 'pull_request' | 'pull_request_target' | 'merge_group' | 'push';
  /** Adds this label, and makes the event `labeled`. */
  label?: string;
  /** By default `synchronize`. */
  action?: string;
  sender?: string;
  senderType?: 'User' | 'Bot';
  /** GitHub may leave `pull_request.comments` out. */
  withoutCommentCount?: boolean;
  /** The Node that starts the action. By default it is the machine's own. */
  node?: string;
  /** Without git, `actions/checkout` unpacks a tarball. */
  withoutGit?: boolean;
  checkout?: 'merge' | 'head' | 'base' | 'none';
  /** The `path` of `actions/checkout`. */
  path?: string;
}

export type Inputs = Record<string, string | boolean>;

/** A job, with the event and the checkout as they are now. Running it again is a rerun. */
export function startJob(github: GitHub, trigger: Trigger = {}) {
  const { event = 'pull_request', label, sender = 'maintainer', path = '' } = trigger;
  const { checkout = event === 'pull_request_target' ? 'base' : 'merge' } = trigger;
  if (label !== undefined) github.labels.push(label);

  const workspace = scratch();
  const folder = join(workspace, path);
  mkdirSync(folder, { recursive: true });
  const sha =
    checkout === 'none' ? github.origin.base : github.origin.checkOut(checkout, folder, trigger);
  if (trigger.withoutGit) rmSync(join(folder, '.git'), { recursive: true });
  const payload = payloadOf(github, { ...trigger, event, sender });
  let attempt = 0;

  async function run(inputs: Inputs = {}, env: NodeJS.ProcessEnv = {}) {
    const temp = scratch({ 'event.json': JSON.stringify(payload), output: '', summary: '' });
    const child = spawn(trigger.node ?? process.execPath, [join(REPOSITORY, ACTION.runs.main)], {
      cwd: workspace,
      env: {
        PATH: process.env.PATH,
        CI: 'true',
        GITHUB_ACTIONS: 'true',
        GITHUB_ACTION_REF: 'v1',
        GITHUB_ACTION_REPOSITORY: 'tools/nx-lifecycle-action',
        GITHUB_EVENT_NAME: event,
        GITHUB_EVENT_PATH: join(temp, 'event.json'),
        GITHUB_OUTPUT: join(temp, 'output'),
        GITHUB_REPOSITORY: REPOSITORY_NAME,
        GITHUB_RUN_ATTEMPT: String(++attempt),
        GITHUB_SHA: sha,
        GITHUB_STEP_SUMMARY: join(temp, 'summary'),
        GITHUB_WORKFLOW_REF: `${REPOSITORY_NAME}/.github/workflows/lifecycle.yml@refs/heads/main`,
        GITHUB_WORKSPACE: workspace,
        RUNNER_OS: 'Linux',
        RUNNER_TEMP: temp,
        ...(await github.urls()),
        ...inputVariables(inputs),
        ...env,
      },
    });
    const [stdout, stderr, [exitCode]] = await Promise.all([
      text(child.stdout),
      text(child.stderr),
      once(child, 'close'),
    ]);
    const result = readResult(temp, stdout);

    // These hold for every run, whatever goes wrong in it.
    expect(stderr).toBe('');
    expect(stdout + result.summary).not.toContain(TOKEN);
    if (!env.NX_LIFECYCLE_DEBUG) expect(stdout).not.toMatch(/^\s+at .*:\d+:\d+/m);
    expect(Object.keys(result.outputs).sort()).toEqual(Object.keys(ACTION.outputs).sort());
    return { ...result, exitCode: exitCode as number };
  }

  return { folder, run };
}

export function runAction(github: GitHub, inputs: Inputs = {}, trigger: Trigger = {}) {
  return startJob(github, trigger).run(inputs);
}

/** One of GitHub's recorded events, about the stand-in's pull request. */
function payloadOf(github: GitHub, trigger: Trigger & { event: string }) {
  const {
    event,
    label,
    sender: login,
    action = label === undefined ? 'synchronize' : 'labeled',
  } = trigger;
  const { examples } = EXAMPLES.find(({ name }) => name === event.replace('_target', ''))!;
  const recorded = label === undefined ? 'synchronize' : 'labeled';
  const example = examples.find((candidate) => candidate.action === recorded);
  if (example === undefined) return examples[0];
  return {
    ...example,
    action,
    number: 1,
    pull_request: {
      ...example.pull_request,
      ...github.pullRequest(),
      ...(trigger.withoutCommentCount && { comments: undefined }),
    },
    sender: { login, type: trigger.senderType ?? 'User' },
    ...(label !== undefined && { label: { name: label } }),
  };
}

function inputVariables(inputs: Inputs) {
  const given: Inputs = { token: TOKEN, ...inputs };
  return Object.fromEntries(
    Object.entries(ACTION.inputs).map(([name, input]) => [
      `INPUT_${name.toUpperCase()}`,
      String(given[name] ?? input.default ?? ''),
    ]),
  );
}

function readResult(temp: string, log: string) {
  const entries = readText(temp, 'output').matchAll(/^(.+)<<(.+)\n([^]*?)\n\2$/gm);
  const outputs = Object.fromEntries([...entries].map(([, name, , value]) => [name, value]));
  const commands = obeyedCommands(log);
  const said = (name: string) => commands.filter((command) => command.name === name);
  return {
    log,
    commands,
    outputs: outputs as Record<string, string>,
    status: outputs.status as string,
    summary: readText(temp, 'summary'),
    errors: said('error'),
    warnings: said('warning')
      .map(({ message }) => message)
      .join('\n'),
  };
}

interface Command {
  name: string;
  message: string;
  file?: string;
  line?: string;
  title?: string;
}

/** Every command that the runner would obey in this log. */
function obeyedCommands(log: string) {
  const unescaped = (value = '') => value.replace(/%(25|0D|0A|3A|2C)/g, decodeURIComponent);
  const commands: Command[] = [];
  let resume: string | undefined;
  for (const line of log.split(/\r\n|\r|\n/)) {
    const [, name, properties = '', message] = /^\s*::([^\s:]+) ?(.*?)::(.*)/.exec(line) ?? [];
    if (resume !== undefined) {
      if (name === resume) resume = undefined;
      continue;
    }
    for (const [, old] of line.matchAll(/##\[([^\]]*)/g))
      commands.push({ name: old!, message: line });
    if (name === 'stop-commands') resume = message;
    else if (name !== undefined) {
      const pairs = properties.split(',').map((pair) => pair.split(/=(.*)/, 2).map(unescaped));
      commands.push({ ...Object.fromEntries(pairs), name, message: unescaped(message) });
    }
  }
  expect(resume).toBeUndefined();
  return commands;
}
