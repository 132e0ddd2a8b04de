import { resolve } from 'node:path';
import type { Files } from '../files/files';
import { Folder, parentOf } from '../files/folder';
import { findInstallation } from '../inputs/installation';
import type { Plan } from '../plan/plan';
import {
  type FixCommand,
  fixCommandOf,
  installCommandOf,
  packageOf,
  shellOf,
} from '../report/fix-command';
import { withVerifyFlag } from '../report/terminal';
import type { Checkout } from './checkout';

/** The command to type at the repository's root. `files` are those that `plan` was made on. */
export function fixCommandFor(
  plan: Plan,
  files: Files,
  { top, cwd, configFile }: Checkout,
): FixCommand {
  const { manager, folder, isListed } = findInstallation(files, plan.root);
  const shell = shellOf(process.env.RUNNER_OS === 'Windows');
  const setting = { manager, shell, from: top, packageFolder: resolve(top, folder) };
  const where = { cwd: resolve(top, cwd), configFile };
  const line = withVerifyFlag(fixCommandOf(plan.settings, where, setting), plan);
  if (isListed) return { line, shell };
  // The CLI comes from the action's own repository, which the runner names unless it is local.
  const { GITHUB_ACTION_REPOSITORY: repository, GITHUB_ACTION_REF: ref } = process.env;
  if (!repository || !ref) return { line, shell, missingPackage: 'nx-lifecycle-action' };
  const source = { repository, ref };
  const install = installCommandOf(source, setting, !hasYarnSettings(files, folder));
  return { line, shell, missingPackage: packageOf(source), install };
}

/** Yarn 2 and later keep their settings in `.yarnrc.yml`, in the package's folder or above it. */
function hasYarnSettings(files: Files, folder: string): boolean {
  const entries = new Folder(files, '').listIfAllowed(folder);
  if (entries.some(({ name }) => name === '.yarnrc.yml')) return true;
  return folder !== '' && hasYarnSettings(files, parentOf(folder));
}
