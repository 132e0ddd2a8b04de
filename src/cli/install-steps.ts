// The steps by which a workflow installs a workspace. Nx's project graph needs no install scripts,
// so they are left out, and with them a pull request's easiest way to run code.
import { catchBadInput } from '../errors/bad-input';
import { childPath, type Folder } from '../files/folder';
import { foldersUpFrom, type Installation } from '../inputs/installation';
import { type Json, member, valueAt } from '../jsonc/value';
import { allows } from '../workspace/range';

export interface Step {
  readonly id?: string;
  readonly uses?: string;
  readonly run?: string;
  readonly 'working-directory'?: string;
  readonly env?: Readonly<Record<string, string>>;
  readonly with?: Readonly<Record<string, Input | undefined>>;
}

type Input = string | number | boolean | { readonly expression: string };

/** All paths start at the repository's root. */
export interface InstallSetting extends Pick<Installation, 'manager' | 'folder'> {
  readonly repository: Folder;
  /** The workspace. */
  readonly root: string;
  /** Whether nx.json has `installation`, so that Nx's wrapper installs Nx. */
  readonly usesWrapper: boolean;
}

const NODE = 24;

/** The newest pnpm that writes each format of the lock file and runs on every Node that Nx does. */
const PNPM_FOR_LOCK_FILE: Readonly<Record<string, number>> = { 5: 7, 6: 8, 9: 10 };

export function installSteps(setting: InstallSetting): Step[] {
  const { repository, manager, folder, root, usesWrapper } = setting;
  const manifest = catchBadInput(() =>
    repository.document(childPath(folder, 'package.json')),
  ).value;
  const nodeFile = nodeVersionFile(setting, manifest?.value);
  const node = nodeFile ? { 'node-version-file': nodeFile } : { 'node-version': NODE };
  const commands =
    manifest || !usesWrapper ? installCommands(setting, manifest?.value, nodeFile) : [];
  const wrapper = {
    run: './nx --version',
    'working-directory': root,
    env: { npm_config_ignore_scripts: 'true' },
  };
  return [
    manager === 'bun'
      ? { uses: 'oven-sh/setup-bun@v2' }
      : { uses: 'actions/setup-node@v7', with: node },
    ...commands.map((run) => ({ run, 'working-directory': folder })),
    ...(usesWrapper ? [wrapper] : []),
  ];
}

/** The file from which `setup-node` is to take the version, where the workspace states one. */
function nodeVersionFile(setting: InstallSetting, manifest: Json | undefined): string | undefined {
  const [stated] = ['.nvmrc', '.node-version'].flatMap((name) => nearest(setting, name) ?? []);
  if (stated !== undefined) return stated;
  const engines = valueAt(manifest, ['engines', 'node']);
  const rulesOutOurs = typeof engines === 'string' && !allows(engines, `${NODE}.999.0`);
  return rulesOutOurs || valueAt(manifest, ['volta', 'node'])
    ? childPath(setting.folder, 'package.json')
    : undefined;
}

function installCommands(
  setting: InstallSetting,
  manifest: Json | undefined,
  nodeFile: string | undefined,
): string[] {
  const stated = member(manifest, 'packageManager');
  const version = typeof stated === 'string' ? /@(\d+)\./.exec(stated)?.[1] : undefined;
  // Node no longer comes with Corepack from 25, and an old one rejects today's signatures.
  const corepack = nodeFile ? 'npm install --global corepack' : 'corepack enable';
  const lock = (...names: string[]): string | undefined => {
    const [path] = names.flatMap((name) => nearest(setting, name) ?? []);
    return path && (catchBadInput(() => setting.repository.text(path)).value ?? '');
  };

  switch (setting.manager) {
    case 'npm': {
      const isLocked = lock('package-lock.json', 'npm-shrinkwrap.json') !== undefined;
      return [`npm ${isLocked ? 'ci' : 'install'} --ignore-scripts`];
    }
    case 'bun':
      return ['bun install --frozen-lockfile --ignore-scripts'];
    case 'pnpm': {
      const text = lock('pnpm-lock.yaml');
      const format = /^lockfileVersion: ['"]?(\d+)/m.exec(text ?? '')?.[1] ?? '9';
      const engines = valueAt(manifest, ['engines', 'pnpm']);
      const isRange = typeof engines === 'string' && /^[\dx.*^~<>=| -]+$/.test(engines);
      // The newest release in an open range may no longer read the lock file.
      const major = PNPM_FOR_LOCK_FILE[format];
      const fits = !isRange || (major !== undefined && allows(engines, `${major}.999.0`));
      const wanted = fits ? `pnpm@${major ?? 'latest'}` : `'pnpm@${engines}'`;
      return [
        version ? corepack : `npm install --global ${wanted}`,
        `pnpm install --${text === undefined ? 'no-' : ''}frozen-lockfile --ignore-scripts`,
      ];
    }
    case 'yarn': {
      const format = /^__metadata:\s+version: (\d+)/m.exec(lock('yarn.lock') ?? '')?.[1];
      // Yarn 2 writes the format 4.
      const major = version ?? (format === undefined ? '1' : format === '4' ? '2' : '4');
      const flags =
        major === '1'
          ? '--frozen-lockfile --ignore-scripts'
          : `--immutable ${major === '2' ? '--skip-builds' : '--mode=skip-build'}`;
      // Yarn 1 hands over to the release that `yarnPath` names.
      return [version ? corepack : 'npm install --global yarn@1', `yarn install ${flags}`];
    }
  }
}

/** The file of this name in the folder of the packages, or else above it. */
function nearest({ repository, folder }: InstallSetting, name: string): string | undefined {
  const holder = foldersUpFrom(folder).find((at) =>
    repository.listIfAllowed(at).some((entry) => entry.name === name),
  );
  return holder === undefined ? undefined : childPath(holder, name);
}
