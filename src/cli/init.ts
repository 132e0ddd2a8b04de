import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { parseDocument } from '../jsonc/parse/document';
import { badInput } from '../errors/bad-input';
import { rewrite } from '../jsonc/edit/splice';
import type { LifecycleSource } from '../lifecycle/lifecycle';
import { LIFECYCLE_JSON } from '../inputs/find-lifecycle';
import { proposeLifecycle } from '../init/propose';
import { locateWorkspace, findInputs, namedFile } from '../inputs/load-inputs';
import { printJson } from '../report/json';
import { escapeForLog } from '../report/escape';
import { fixCommandAt } from '../run/command';
import { openDisk, type Location } from '../run/open';
import { pathWithin, repositoryTop } from '../files/disk';
import type { Folder } from '../files/folder';
import { formatReader } from '../formatting/formatter';
import type { Workspace } from '../workspace/workspace';
import type { Flags } from './arguments';
import { createAll, type NewFile, refuseLinkOut } from './new-files';
import { ACTION, WORKFLOW_FILE, workflowText } from './workflow';

/** Writes a first lifecycle, and the workflow if asked to. It never touches a file that exists. */
export function init(where: Location, flags: Flags): string {
  const { top, files, options } = openDisk(where);
  const folder = locateWorkspace(files, options);
  const root = join(top, folder.root);
  const { workspace, lifecycle: found } = findInputs(folder, options);
  const existing = found?.source;
  if (existing !== undefined && !flags.workflow) {
    const message = 'The workspace already has this lifecycle, and `init` changes no file.';
    throw badInput('invalid-usage', existing.document.path, 1, message);
  }

  const named = namedFile(folder, options);
  const lifecycle =
    existing === undefined ? [lifecycleFile(folder, workspace, root, named ?? LIFECYCLE_JSON)] : [];
  const workflow = flags.workflow ? [workflowFile(root, named ?? pathToName(existing))] : [];
  const kept = workflow.filter(({ path }) => existsSync(join(root, path)));
  const created = [...lifecycle, ...workflow.filter((file) => !kept.includes(file))];
  // Both are checked before either is written.
  for (const { path } of created) refuseLinkOut(folder, root, path);
  if (!flags['dry-run']) createAll(root, created);

  if (flags.json) return printJson({ createdFiles: created.map(({ path }) => path) });
  const verb = flags['dry-run'] ? 'Would write' : 'Wrote';
  return [
    ...lifecycle.flatMap(({ path, text }) => [`${verb} ${path}:`, '', ...text.split(/\r?\n/)]),
    ...workflow.map(({ path }) =>
      kept.length > 0 ? `Left ${path} as it is.` : `${verb} ${path}.`,
    ),
    ...(workflow.length > 0 ? [''] : []),
    ...nextSteps(where, flags),
    '',
  ]
    .map(escapeForLog)
    .join('\n');
}

function nextSteps(where: Location, flags: Flags): string[] {
  const fix = fixCommandAt(where);
  return [
    'Next steps:',
    `  1. Edit the lifecycle: add hooks, and bind more targets. \`${fix} explain\` shows the order.`,
    `  2. Run \`${fix} --verify\` to write the wiring and have Nx confirm it, and commit the result.`,
    flags.workflow
      ? `  3. In the workflow, put the action's repository in place of \`${ACTION}\`. Make its job a required check.`
      : `  3. Run \`${fix} init --workflow\` for a GitHub check that catches drift.`,
  ];
}

function lifecycleFile(folder: Folder, workspace: Workspace, root: string, path: string): NewFile {
  const lifecycle = proposeLifecycle(workspace);
  const $schema = installedSchema(dirname(join(root, path)));
  const format = formatReader(folder)(path);
  const indent = format.useTabs ? '\t' : ' '.repeat(format.tabWidth);
  const lineEnd = format.endOfLine === 'crlf' ? '\r\n' : '\n';
  const outline = { ...($schema && { $schema }), stages: {}, bindings: {} };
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

/** The action starts at the root, so it may not find a file that the current folder has. */
function pathToName(source: LifecycleSource | undefined): string | undefined {
  if (source === undefined || source.at.length > 0) return undefined;
  return source.document.path === LIFECYCLE_JSON ? undefined : source.document.path;
}

function workflowFile(root: string, configFile: string | undefined): NewFile {
  const top = repositoryTop(root);
  const repository = existsSync(join(top, '.git')) ? top : root;
  return {
    path: slashed(relative(root, resolve(repository, WORKFLOW_FILE))),
    text: workflowText({
      'working-directory': pathWithin(repository, root),
      'config-file': configFile,
    }),
  };
}

function slashed(path: string): string {
  return path.split(sep).join('/');
}
