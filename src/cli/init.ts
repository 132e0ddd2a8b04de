import { existsSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { consultNx } from '../ask-nx/consult';
import { findNx } from '../ask-nx/load-nx';
import { optionalGraph } from '../ask-nx/optional-graph';
import type { JsonObject } from '../jsonc/value';
import { parseDocument } from '../jsonc/parse/document';
import { badInput, catchBadInput } from '../errors/bad-input';
import { rewrite } from '../jsonc/edit/splice';
import type { LifecycleSource } from '../lifecycle/lifecycle';
import { LIFECYCLE_JSON } from '../inputs/find-lifecycle';
import { type ProposedLifecycle, proposeLifecycle } from '../init/propose';
import { locateWorkspace, findInputs, namedFile } from '../inputs/load-inputs';
import { printJson } from '../report/json';
import { escapeForLog } from '../report/escape';
import { plural } from '../report/terminal';
import { fixCommandAt } from '../run/command';
import { openDisk, type Location } from '../run/open';
import type { Folder } from '../files/folder';
import { formatReader } from '../formatting/formatter';
import type { Graph } from '../workspace/graph';
import type { Workspace } from '../workspace/workspace';
import { type Flags, refuseUnknown } from './arguments';
import { countHints } from './audit';
import { describeProposal } from './init-notes';
import { createAll, type NewFile, refuseLinkOut } from './new-files';
import { ACTION, type WorkflowFile, workflowFile } from './workflow';

const WIRINGS = ['direct', 'chain'];

/** Writes a first lifecycle, and the workflow if asked to. It never touches a file that exists. */
export function init(where: Location, flags: Flags): string {
  refuseUnknown('wiring', flags.wiring, WIRINGS);
  const disk = openDisk(where);
  const folder = locateWorkspace(disk.files, disk.options);
  const root = join(disk.top, folder.root);
  const { workspace, lifecycle: found } = findInputs(folder, disk.options);
  const existing = found?.source;
  if (existing !== undefined && (!flags.workflow || flags.wiring)) {
    const message = 'The workspace already has this lifecycle, and `init` changes no file.';
    throw badInput('invalid-usage', existing.document.path, 1, message);
  }

  const named = namedFile(folder, disk.options);
  const { proposal, graph } = existing ? {} : propose(workspace, root, flags);
  const lifecycle = proposal
    ? [lifecycleFile(folder, proposal.lifecycle, root, named ?? LIFECYCLE_JSON)]
    : [];
  const workflow = flags.workflow
    ? [
        workflowFile(disk, folder, workspace, {
          configFile: named ?? pathToName(existing),
          bot: flags.bot,
        }),
      ]
    : [];
  const kept = workflow.filter(({ path }) => existsSync(join(root, path)));
  const created = [...lifecycle, ...workflow.filter((file) => !kept.includes(file))];
  // Both are checked before either is written.
  for (const { path } of created) refuseLinkOut(folder, root, path);
  if (!flags['dry-run']) createAll(root, created);

  const fix = fixCommandAt(where);
  const isBlind = proposal && !graph && workspace.nxJson.plugins.length > 0;
  const blind = isBlind ? [whyBlind(root, fix, flags), ''] : [];
  if (flags.json) {
    process.stderr.write(blind.map(escapeForLog).join('\n'));
    return printJson({ createdFiles: created.map(({ path }) => path) });
  }
  const verb = flags['dry-run'] ? 'Would write' : 'Wrote';
  return [
    ...lifecycle.flatMap(({ path, text }) => [`${verb} ${path}:`, '', ...text.split(/\r?\n/)]),
    ...workflow.flatMap(({ path }) => [
      kept.length > 0 ? `Left ${path} as it is.` : `${verb} ${path}.`,
      '',
    ]),
    ...blind,
    ...(proposal ? describeProposal(proposal) : []),
    ...nextSteps(fix, workflow[0], flags),
    ...(proposal ? hintsNote(flags['dry-run'] ? { cwd: root } : where, graph, fix) : []),
    '',
  ]
    .map(escapeForLog)
    .join('\n');
}

/** `graph` is set where Nx was asked, and has answered. */
function propose(
  workspace: Workspace,
  root: string,
  { wiring: stated, verify }: Flags,
): { proposal?: ProposedLifecycle; graph?: Graph } {
  const wiring = stated === 'chain' ? stated : 'direct';
  const first = optionalGraph(workspace, root, verify);
  const proposal = proposeLifecycle(workspace, wiring, first);
  if (first || workspace.nxJson.plugins.length > 0) return { proposal, graph: first };
  // What a new `^` edge leads to depends on imports, which only Nx follows.
  const { graph } = consultNx(root, { verify, isNeeded: proposal.changedTargets.length > 0 });
  return { proposal: graph ? proposeLifecycle(workspace, wiring, graph) : proposal, graph };
}

function whyBlind(root: string, fix: string, { verify }: Flags): string {
  const [cause, remedy] =
    verify === false
      ? ['Nx was not asked', 'run']
      : findNx(root)
        ? ['Nx could not make its project graph', 'run']
        : ['Nx is not installed', 'install the dependencies and run'];
  return `${cause}, so the lifecycle has only the order that your files show, and none that plugins infer. For that too, delete the lifecycle, then ${remedy} \`${fix} init --verify\`.`;
}

function nextSteps(fix: string, workflow: WorkflowFile | undefined, { bot }: Flags): string[] {
  const steps = [
    `Read the lifecycle. \`${fix} explain\` shows the order.`,
    `Run \`${fix} --verify\` to write the wiring and have Nx confirm it, and commit the result.`,
    workflow?.hasPlaceholder &&
      `In the workflow, put the action's repository in place of \`${ACTION}\`.`,
    workflow
      ? "Make the workflow's job `lifecycle` a required check."
      : `Run \`${fix} init --workflow\` for a GitHub check that catches drift. With \`--bot\` it also offers the fix.`,
    bot && 'Create the label `fix-lifecycle`. On a pull request, it makes the bot commit the fix.',
  ].filter((step) => typeof step === 'string');
  return ['Next steps:', ...steps.map((step, index) => `  ${index + 1}. ${step}`)];
}

function hintsNote(where: Location, graph: Graph | undefined, fix: string): string[] {
  // The lifecycle is written by now, so an audit that meets a limit must not make `init` fail.
  const { value: count } = catchBadInput(() => countHints(where, graph));
  const command = `\`${fix} audit\``;
  if (count === undefined) return ['', `${command} looks for order that may be missing.`];
  if (count === 0) return ['', `${command} has no hints of missing order.`];
  return ['', `${plural(count, 'hint')} of order that may be missing: run ${command}.`];
}

function lifecycleFile(folder: Folder, lifecycle: JsonObject, root: string, path: string): NewFile {
  const $schema = installedSchema(dirname(join(root, path)));
  const format = formatReader(folder)(path);
  const indent = format.useTabs ? '\t' : ' '.repeat(format.tabWidth);
  const lineEnd = format.endOfLine === 'crlf' ? '\r\n' : '\n';
  const outline = { ...($schema && { $schema }), wiring: '', stages: {}, bindings: {} };
  const text = `${JSON.stringify(outline, null, indent)}\n`.replaceAll('\n', lineEnd);
  const document = parseDocument(path, Buffer.from(text));
  return { path, text: rewrite(document, { ...outline, ...lifecycle }, format).text };
}

/** The package may be installed under either name, and above the workspace. */
function installedSchema(from: string): string | undefined {
  for (let at = from; at !== dirname(at); at = dirname(at)) {
    const schema = ['nx-lifecycle-action', 'nx-lifecycle']
      .map((name) => join(at, 'node_modules', name, 'dist', 'lifecycle.schema.json'))
      .find((path) => existsSync(path));
    if (schema !== undefined) return `./${slashed(relative(from, schema))}`.replace('./../', '../');
  }
  return undefined;
}

/** The action looks for `lifecycle.json` at the root. The workflow has to name any other file. */
function pathToName(source: LifecycleSource | undefined): string | undefined {
  if (source === undefined || source.at.length > 0) return undefined;
  return source.document.path === LIFECYCLE_JSON ? undefined : source.document.path;
}

function slashed(path: string): string {
  return path.split(sep).join('/');
}
