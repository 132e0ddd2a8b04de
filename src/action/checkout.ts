import { existsSync, realpathSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { Plan } from '../plan/plan';
import { planWorkspace } from '../plan/plan-workspace';
import { failedPlan } from '../plan/verdict';
import { diskFiles, pathWithin, repositoryTop } from '../files/disk';
import type { Files } from '../files/files';
import { BadUsage, type Inputs } from './inputs';

/** Where the workspace and its lifecycle are. The paths also apply to a commit read by the API. */
export interface Checkout {
  /** The repository's root on the runner. */
  readonly top: string;
  readonly files: Files;
  /** From `top`. */
  readonly cwd: string;
  /** From `cwd`. */
  readonly configFile: string | undefined;
}

export function locateCheckout({ workingDirectory, configFile }: Inputs): Checkout {
  const runnerFolder = realpathSync.native(process.env.GITHUB_WORKSPACE ?? '.');
  const named = resolve(runnerFolder, workingDirectory);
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
  const config = configFile && isAbsolute(configFile) ? relative(folder, configFile) : configFile;
  return { top, files: diskFiles(top), cwd, configFile: config?.split(sep).join('/') };
}

/** Plans on the checkout's own files, or on a commit's. */
export function planAt({ cwd, configFile }: Checkout, files: Files): Plan {
  // The planner would look upwards from a misspelt folder, and might check another workspace.
  if (cwd !== '' && files.list(cwd).length === 0) {
    return failedPlan('no-workspace', `The \`working-directory\` \`${cwd}\` does not exist.`);
  }
  return planWorkspace(files, { cwd, configFile });
}
