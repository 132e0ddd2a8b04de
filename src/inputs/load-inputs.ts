import { posix } from 'node:path';
import { catchBadInput, BadInput, badInput } from '../errors/bad-input';
import type { JsonObject } from '../jsonc/value';
import { type Lifecycle, readLifecycle } from '../lifecycle/lifecycle';
import type { Files } from '../files/files';
import { type Folder, isAbsoluteAnywhere, joinPath } from '../files/folder';
import type { Graph } from '../workspace/graph';
import { NX_JSON, refuseInferredWiring } from '../workspace/nx-json';
import type { NxVersion } from '../workspace/nx-version';
import { releasesOf } from '../workspace/range';
import { findWorkspace, readWorkspace, type Workspace } from '../workspace/workspace';
import {
  findLifecycleFile,
  findLifecycleInProjects,
  inlineSource,
  LIFECYCLE_JSON,
} from './find-lifecycle';

export interface PlanOptions {
  /** A folder in or under the workspace, within the files. The default is their top. */
  readonly cwd?: string;
  /** Relative to `cwd`. */
  readonly configFile?: string;
  /** The executor's options, where they hold the lifecycle itself. */
  readonly inline?: JsonObject;
  /** What the workspace's own Nx has said, where it was asked. */
  readonly graph?: Graph;
}

/** Everything that planning reads. */
export interface PlanInputs {
  readonly workspace: Workspace;
  readonly lifecycle: Lifecycle;
  readonly graph?: Graph;
}

export function locateWorkspace(files: Files, { cwd = '', configFile }: PlanOptions): Folder {
  const start = joinPath(cwd);
  const folder =
    findWorkspace(files, start) ??
    (configFile === undefined
      ? undefined
      : findWorkspace(files, joinPath(start, configFile, '..')));
  if (folder) return folder;
  const message = 'There is no nx.json in this folder or above it, so this is not an Nx workspace.';
  throw badInput('no-workspace', NX_JSON, 1, message);
}

/** Throws `BadInput`, but leaves a lifecycle's own problems in it, for the rules to add theirs. */
export function loadInputs(folder: Folder, options: PlanOptions): PlanInputs {
  const { workspace, lifecycle } = findInputs(folder, options);
  if (lifecycle) return { workspace, lifecycle, graph: options.graph };
  const named = namedFile(folder, options);
  if (named !== undefined) {
    throw badInput('no-lifecycle', named, 1, 'The config file does not exist.');
  }
  const message = `There is no ${LIFECYCLE_JSON} beside it or in a project, and no target with the lifecycle executor. \`nx-lifecycle init\` writes one.`;
  throw badInput('no-lifecycle', NX_JSON, 1, message);
}

/** The `configFile` option as a path from the workspace root. */
export function namedFile(
  folder: Folder,
  { cwd = '', configFile }: PlanOptions,
): string | undefined {
  if (configFile === undefined) return undefined;
  if (isAbsoluteAnywhere(configFile)) {
    throw badInput('unsafe-path', configFile, 1, 'The config file must be a relative path.');
  }
  return pathFrom(folder.root, joinPath(cwd, configFile));
}

/** Like `loadInputs`, for a workspace that need not have a lifecycle yet. */
export function findInputs(
  folder: Folder,
  options: PlanOptions,
): { workspace: Workspace; lifecycle: Lifecycle | undefined } {
  const { cwd = '', inline } = options;
  const named = namedFile(folder, options);
  const source = catchBadInput(() =>
    inline ? undefined : findLifecycleFile(folder, pathFrom(folder.root, joinPath(cwd)), named),
  );
  const lifecycle = source.value && readLifecycle(source.value);
  const { value: workspace, problems } = catchBadInput(() =>
    readWorkspace(folder, statedVersion(lifecycle)),
  );
  if (workspace === undefined || source.problems.length > 0) {
    throw new BadInput([...source.problems, ...(lifecycle?.problems ?? []), ...problems]);
  }
  refuseInferredWiring(workspace.nxJson);
  if (lifecycle || (named !== undefined && !inline)) return { workspace, lifecycle };

  const found = inline
    ? inlineSource(inline, workspace)
    : findLifecycleInProjects(folder, workspace);
  const inProjects = found && readLifecycle(found);
  // `nxVersion` changes which projects Nx finds, so read the workspace again if the lifecycle sets it.
  const stated = statedVersion(inProjects);
  return { workspace: stated ? readWorkspace(folder, stated) : workspace, lifecycle: inProjects };
}

function statedVersion(lifecycle: Lifecycle | undefined): NxVersion | undefined {
  if (lifecycle?.nxVersion === undefined) return undefined;
  const { document, at } = lifecycle.source;
  return {
    ...releasesOf(lifecycle.nxVersion),
    file: document.path,
    at: [...at, 'nxVersion'],
  };
}

/** Unlike `posix.relative`, this keeps a `..` that leaves the files, so that it is refused. */
function pathFrom(root: string, path: string): string {
  const depth = root === '' ? 0 : root.split('/').length;
  return path.split('/')[0] === '..'
    ? '../'.repeat(depth) + path
    : posix.relative(`/${root}`, `/${path}`);
}
