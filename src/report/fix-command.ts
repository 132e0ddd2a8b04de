import { relative, sep } from 'node:path';
import type { PackageManager } from '../inputs/installation';
import type { Plan } from '../plan/plan';

export type Shell = 'sh' | 'powershell';

/** What a command has to suit. Both folders are absolute. */
export interface CommandSetting {
  readonly manager: PackageManager;
  readonly shell: Shell;
  /** Where the command will be typed. */
  readonly from: string;
  /** Where the packages are installed. */
  readonly packageFolder: string;
}

/** The command as the action shows it, to someone who may not have the CLI yet. */
export interface FixCommand {
  readonly line: string;
  readonly shell: Shell;
  /** What to install first, where no `package.json` lists it. */
  readonly missingPackage?: string;
  /** How to install it, where its source is known. */
  readonly install?: InstallCommand;
}

export interface InstallCommand {
  readonly line: string;
  /** In Markdown: the setting without which newer releases of the manager refuse the line. */
  readonly note?: string;
}

/** A GitHub repository as `owner/name`, and a tag, branch or commit of it. */
export interface GitSource {
  readonly repository: string;
  readonly ref: string;
}

/**
 * How each package manager runs an installed program. `at` gives the arguments that name the folder.
 * None downloads a missing program, as plain `npx` would: on npm, `nx-lifecycle` is another package.
 */
const LAUNCHERS: Readonly<Record<PackageManager, (at: (flag: string) => string[]) => string[]>> = {
  npm: (at) => ['npx', '--no-install', ...at('--prefix')],
  pnpm: (at) => ['pnpm', ...at('--dir'), 'exec'],
  yarn: (at) => ['yarn', ...at('--cwd'), 'run'],
  bun: (at) => ['bun', 'run', ...at('--cwd')],
};

export const WHERE_NX_IS = 'where Nx is installed';

export function shellOf(isWindows: boolean): Shell {
  return isWindows ? 'powershell' : 'sh';
}

/** The command that fixes drift. `cwd` is absolute, and `configFile` starts there. */
export function fixCommandOf(
  settings: Plan['settings'],
  { cwd, configFile }: { readonly cwd: string; readonly configFile?: string },
  setting: CommandSetting,
): string {
  // Only npm leaves the program in the folder where the command was typed.
  const workspace = pathFrom(setting.manager === 'npm' ? setting.from : setting.packageFolder, cwd);
  return commandLine(setting, [
    'nx-lifecycle',
    ...(workspace ? ['--cwd', workspace] : []),
    ...(configFile ? ['--config-file', configFile] : []),
    // The lifecycle's own settings would keep a plain call from writing.
    ...(settings.check ? ['--no-check'] : []),
    ...(settings.dryRun ? ['--no-dry-run'] : []),
  ]);
}

/** The line that runs an installed program with its arguments. */
export function commandLine(setting: CommandSetting, words: readonly string[]): string {
  const { manager, shell, from, packageFolder } = setting;
  const folder = pathFrom(from, packageFolder);
  const isFoundByItself = folder === '' || (manager === 'npm' && /^(\.\.\/)*\.\.$/.test(folder));
  const launcher = LAUNCHERS[manager]((flag) => (isFoundByItself ? [] : [flag, folder]));
  return [...launcher, ...words].map((word) => quote(word, shell)).join(' ');
}

export function packageOf({ repository, ref }: GitSource): string {
  return `github:${repository}#${ref}`;
}

/** The command that adds this package from git. Yarn 1 takes other flags than later releases. */
export function installCommandOf(
  source: GitSource,
  { manager, shell, from, packageFolder }: CommandSetting,
  isYarn1: boolean,
): InstallCommand {
  const folder = pathFrom(from, packageFolder);
  const at = (flag: string): string[] => (folder === '' ? [] : [flag, folder]);
  const line = (...words: string[]): string => words.map((word) => quote(word, shell)).join(' ');
  const spec = packageOf(source);
  // pnpm refuses `-w` outside a workspace, while this flag is right in both places.
  const inRoot = '--ignore-workspace-root-check';
  switch (manager) {
    case 'npm':
      return {
        line: line('npm', ...at('--prefix'), 'install', '--save-dev', spec),
        note: 'From npm 12 on, first add `allow-git=root` to the `.npmrc` beside `package.json`, and commit that too.',
      };
    case 'pnpm':
      return { line: line('pnpm', ...at('--dir'), 'add', '--save-dev', inRoot, spec) };
    case 'bun':
      return { line: line('bun', 'add', ...at('--cwd'), '--dev', spec) };
    case 'yarn':
      if (isYarn1) return { line: line('yarn', ...at('--cwd'), 'add', '--dev', inRoot, spec) };
      return {
        line: line('yarn', ...at('--cwd'), 'add', '--dev', `nx-lifecycle-action@${spec}`),
        note: `If Yarn refuses with YN0080, add \`https://github.com/${source.repository}.git\` to \`approvedGitRepositories\` in \`.yarnrc.yml\`, and commit that too.`,
      };
  }
}

function pathFrom(from: string, to: string): string {
  // A leading hyphen would be read as a flag.
  return relative(from, to).split(sep).join('/').replace(/^-/, './-');
}

function quote(word: string, shell: Shell): string {
  if (/^[\w./:-][\w@./:=-]*$/.test(word)) return word;
  if (shell === 'sh') return `'${word.replaceAll("'", `'\\''`)}'`;
  // Double quotes also work in cmd. PowerShell takes typographic quotes for plain ones.
  return /["$`%“”„]/.test(word) ? `'${word.replace(/['‘’‚‛]/g, '$&$&')}'` : `"${word}"`;
}
