import { existsSync } from 'node:fs';
import { join, relative, resolve, sep } from 'node:path';
import { diskFiles, pathWithin, repositoryTop } from '../files/disk';
import { Folder } from '../files/folder';
import { findInstallation } from '../inputs/installation';
import type { OpenDisk } from '../run/open';
import { settingOf } from '../workspace/nx-json';
import { SINCE, surelyHas } from '../workspace/nx-version';
import type { Workspace } from '../workspace/workspace';
import { installSteps, type Step } from './install-steps';
import type { NewFile } from './new-files';

/** The action has no published home yet, so users put its repository's owner here. */
export const ACTION = 'OWNER/nx-lifecycle-action@main';

const WORKFLOW_FILE = '.github/workflows/nx-lifecycle.yml';

export interface WorkflowOptions {
  /** From the workspace root, where the action would not find the lifecycle by itself. */
  readonly configFile?: string;
  /** Whether to add suggestions and the label that commits the fix. */
  readonly bot?: boolean;
}

export interface WorkflowFile extends NewFile {
  /** Whether the text has `ACTION`, which the user has yet to replace. */
  readonly hasPlaceholder: boolean;
}

/** The workflow with the required check, for the workspace in `folder`. */
export function workflowFile(
  disk: OpenDisk,
  folder: Folder,
  { nxJson, nx }: Workspace,
  { configFile, bot = false }: WorkflowOptions,
): WorkflowFile {
  const root = join(disk.top, folder.root);
  const top = existsSync(join(repositoryTop(root), '.git')) ? repositoryTop(root) : root;
  const files = diskFiles(top);
  const within = pathWithin(top, root) ?? '';
  const installation = findInstallation(files, within);
  const uses = actionFrom(installation.source) ?? ACTION;
  const action = (inputs: Step['with']): Step => ({
    uses,
    with: { 'working-directory': within, 'config-file': configFile, ...inputs },
  });
  const mustVerify = nxJson.plugins.length > 0 && !surelyHas(nx, SINCE.layeredDefaults);
  const install = mustVerify
    ? installSteps({
        ...installation,
        repository: new Folder(files, ''),
        root: within,
        usesWrapper: settingOf(nxJson, 'installation') !== undefined,
      })
    : undefined;
  return {
    path: relative(root, resolve(top, WORKFLOW_FILE)).split(sep).join('/'),
    text: bot ? botWorkflow(action, install) : checkWorkflow(action, install),
    hasPlaceholder: uses === ACTION,
  };
}

const GITHUB = String.raw`(?:github:|(?:git\+)?(?:https|ssh|git)://(?:[^@/]+@)?(?:codeload\.)?github\.com[:/]|git@github\.com:)?`;
const REPOSITORY = String.raw`(\w[\w-]*/[\w.-]+?)(?:\.git)?`;
const REF = String.raw`(?:#(?:commit=|tag=|head=)?|/(?:archive|tarball|tar\.gz)/(?:refs/(?:heads|tags)/)?)([\w./-]+?)(?:\.tar\.gz)?`;
const FROM_GITHUB = new RegExp(`^${GITHUB}${REPOSITORY}(?:${REF}|#semver:.*)?$`);

/** `owner/repository@ref`, where `package.json` takes this package from GitHub. */
function actionFrom(source = ''): string | undefined {
  const [, repository, ref = 'main'] = FROM_GITHUB.exec(source.slice(0, 500)) ?? [];
  return repository === undefined || repository.endsWith('.tgz')
    ? undefined
    : `${repository}@${ref}`;
}

type Action = (inputs: Step['with']) => Step;

const CHECKOUT: Step = { uses: 'actions/checkout@v7', with: { 'persist-credentials': false } };
const BOT = { suggest: true, 'fix-label': 'fix-lifecycle' };

const WHY_VERIFY = `  # Before Nx 23, a dependsOn in your files replaces the one that a plugin infers, and only Nx
  # can tell what that hides. So this check installs and verifies. From Nx 23 it needs neither.
`;

const CONCURRENCY = `# Keep every waiting run, or the label's may be lost. Enterprise Server has no \`queue\`.
concurrency:
  group: lifecycle-\${{ github.event.pull_request.number || github.ref }}
  cancel-in-progress: false
  queue: max
`;

function heading(bot: boolean): string {
  return `name: Lifecycle

on:
  pull_request:
    types: [opened, synchronize, reopened, edited${bot ? ', labeled' : ''}]
  merge_group:
`;
}

function checkWorkflow(action: Action, install: readonly Step[] | undefined): string {
  return `${heading(false)}
permissions:
  contents: read

jobs:
${install ? WHY_VERIFY : ''}  lifecycle:
    runs-on: ubuntu-latest
${printSteps([CHECKOUT, ...(install ?? []), action({ verify: install && true })])}`;
}

function botWorkflow(action: Action, install: readonly Step[] | undefined): string {
  if (install === undefined) {
    return `${heading(true)}
permissions:
  contents: write
  pull-requests: write
  statuses: write

${CONCURRENCY}
jobs:
  # No \`if\` on the label: a skipped job counts as passed.
  lifecycle:
    runs-on: ubuntu-latest
${printSteps([CHECKOUT, action({ ...BOT, 'status-name': 'lifecycle' })])}`;
  }
  const inferred = { expression: 'needs.lifecycle.outputs.inferred' };
  return `${heading(true)}
permissions:
  contents: read

${CONCURRENCY}
jobs:
${WHY_VERIFY}  # This is the required check. It runs the workspace's code, so its token can only read.
  lifecycle:
    runs-on: ubuntu-latest
    outputs:
      inferred: \${{ steps.check.outputs.inferred }}
${printSteps([CHECKOUT, ...install, { id: 'check', ...action({ verify: true }) }])}
  # This job may write, so it installs nothing and takes Nx's answer from the check. A commit by
  # the default token does not run the check again: give the action a GitHub App's \`token\` for that.
  fix:
    needs: lifecycle
    if: \${{ !cancelled() }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pull-requests: write
${printSteps([CHECKOUT, action({ inferred, ...BOT, 'fail-on-drift': false })])}`;
}

function printSteps(steps: readonly Step[]): string {
  const lines = steps.flatMap((step) => linesOf(step).map((line, i) => (i ? '  ' : '- ') + line));
  return `    steps:\n${lines.map((line) => `      ${line}\n`).join('')}`;
}

/** An object as YAML, without its empty values. */
function linesOf(values: object): string[] {
  return Object.entries(values).flatMap(([key, value]: [string, unknown]) => {
    if (value === undefined || value === '') return [];
    if (typeof value !== 'object' || value === null) return `${key}: ${scalarOf(value)}`;
    if ('expression' in value) return `${key}: \${{ ${String(value.expression)} }}`;
    const inner = linesOf(value);
    return inner.length === 0 ? [] : [`${key}:`, ...inner.map((line) => `  ${line}`)];
  });
}

function scalarOf(value: unknown): string {
  if (typeof value !== 'string') return JSON.stringify(value);
  const isPlain =
    /^\.?[a-z/][\w@./= -]*\w$/i.test(value) && !/^(true|false|null|\.inf|\.nan)$/i.test(value);
  // GitHub would evaluate `${{` even in a quoted string.
  return isPlain ? value : JSON.stringify(value).replaceAll('${{', () => "${{ '${{' }}");
}
