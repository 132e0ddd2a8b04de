import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import type { Plan } from '../plan/plan';
import { type EarlyTarget, findEarlyTargets } from '../plan/early-targets';
import { loadWorkspace, planWorkspace, runRules } from '../plan/plan-workspace';
import { failedPlan } from '../plan/verdict';
import { diskFiles, pathWithin, repositoryTop } from '../files/disk';
import { catchBadInput } from '../errors/bad-input';
import type { Files } from '../files/files';
import { joinPath } from '../files/folder';
import type { CheckedFiles } from '../github/context';
import type { LocalCopy } from '../github/head/head';
import { findingsOnLfsPointers } from '../github/head/lfs';
import type { Graph } from '../workspace/graph';
import { withCommittedLineEnds, withSkippedFiles } from './checkout-files';
import { isLinked, isSparse, readCheckedOutTree, readIndex } from './git';
import { BadUsage, type ActionInputs } from './inputs';
import { once } from './once';

const ONLY_A_POINTER =
  'It is stored in Git LFS, and only its pointer could be read. Check out with `lfs: true` on `pull_request`, or take the file out of LFS.';

/** Where the workspace and its lifecycle are. The paths also apply to a commit read by the API. */
export interface Checkout extends CheckedFiles, LocalCopy {
  /** The repository's root on the runner. */
  readonly top: string;
  /** The files that a sparse checkout has left out. */
  readonly skipped: ReadonlySet<string>;
  /** From `top`. */
  readonly cwd: string;
  /** From `cwd`. */
  readonly configFile: string | undefined;
}

export function locateCheckout({ workingDirectory, configFile }: ActionInputs): Checkout {
  const workspace = resolve(process.env.GITHUB_WORKSPACE ?? '.');
  const runnerFolder = realpathSync.native(workspace);
  // `${{ github.workspace }}` may lead through a symlink, a junction or a substituted drive.
  const inRunnerFolder = (path: string): string =>
    resolve(runnerFolder, pathWithin(workspace, resolve(workspace, path)) ?? path);
  const named = inRunnerFolder(workingDirectory);
  // On `pull_request_target` the folder may exist only in the head.
  const folder = existsSync(named) ? realpathSync.native(named) : named;
  const gitTop = repositoryTop(folder);
  const top = pathWithin(runnerFolder, gitTop) === undefined ? runnerFolder : gitTop;
  const cwd = pathWithin(top, folder);
  if (cwd === undefined) {
    throw new BadUsage(
      `The \`working-directory\` \`${workingDirectory}\` is outside the checkout.`,
    );
  }
  const config =
    configFile && isAbsolute(configFile)
      ? relative(folder, inRunnerFolder(configFile))
      : configFile;
  const outer = repositoryTop(dirname(top));
  const isSubmodule = isLinked(top) && pathWithin(runnerFolder, outer) !== undefined;
  return {
    ...openFiles(top),
    top,
    cwd,
    configFile: config?.split(sep).join('/'),
    tree: once(() => readCheckedOutTree(top)),
    hasGit: existsSync(join(top, '.git')),
    submodule: isSubmodule ? pathWithin(outer, top) : undefined,
  };
}

/** Git is started only for a checkout that is sparse or has CRLF. */
function openFiles(top: string): Pick<Checkout, 'files' | 'skipped'> {
  const index = once(() => readIndex(top));
  const files = withCommittedLineEnds(diskFiles(top), (path) => index()?.get(path));
  if (!isSparse(top)) return { files, skipped: new Set() };
  const entries = index();
  if (entries === undefined) {
    throw new BadUsage(
      "The checkout is sparse, and git can't list what it leaves out. Check out all of it.",
    );
  }
  const skipped = new Set([...entries].filter(([, entry]) => entry.skipped).map(([path]) => path));
  return { files: withSkippedFiles(files, skipped), skipped };
}

/** Plans on the checkout's own files, or on a commit's. */
export function planAt({ cwd, configFile }: Checkout, files: Files, graph?: Graph): Plan {
  // The planner would look upwards from a misspelt folder, and might check another workspace.
  if (cwd !== '' && files.list(cwd).length === 0) {
    return failedPlan('no-workspace', `The \`working-directory\` \`${cwd}\` does not exist.`);
  }
  const plan = planWorkspace(files, { cwd, configFile, graph });
  const onPointers = new Set(findingsOnLfsPointers(plan, files));
  const findings = plan.findings.map((finding) =>
    onPointers.has(finding)
      ? { ...finding, message: ONLY_A_POINTER, cause: ONLY_A_POINTER }
      : finding,
  );
  return { ...plan, findings };
}

export function earlyTargetsAt(
  { cwd, configFile }: Checkout,
  files: Files,
  graph?: Graph,
): EarlyTarget[] {
  const { value = [] } = catchBadInput(() => {
    const { context } = loadWorkspace(files, { cwd, configFile, graph });
    return findEarlyTargets(context, runRules(context).value);
  });
  return value;
}

/**
 * Nx has answered for the merge. In `files`, such as the head's, the projects that the base has
 * gained since would pass for ones that only a plugin knows. `root` is the workspace's.
 */
export function graphFor(checkout: Checkout, root: string, files: Files, graph: Graph): Graph {
  const isIn = (where: Files, folder: string): boolean => {
    try {
      return where.list(joinPath(root, folder)).length > 0;
    } catch {
      return false;
    }
  };
  const projects = graph.projects.filter(
    (project) => isIn(files, project.root) || !isIn(checkout.files, project.root),
  );
  return { ...graph, projects };
}
