import { resolve } from 'node:path';
import type { Files } from '../files/files';
import { findInstallation } from '../inputs/installation';
import type { Plan } from '../plan/plan';
import { type FixCommand, fixCommandOf, shellOf } from '../report/fix-command';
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
  const line = fixCommandOf(plan.settings, { cwd: resolve(top, cwd), configFile }, setting);
  return { line, shell, missingPackage: isListed ? undefined : ownPackage() };
}

/** The CLI comes from the action's own repository, which the runner names unless it is local. */
function ownPackage(): string {
  const { GITHUB_ACTION_REPOSITORY: repository, GITHUB_ACTION_REF: ref } = process.env;
  return repository && ref ? `github:${repository}#${ref}` : 'nx-lifecycle-action';
}
