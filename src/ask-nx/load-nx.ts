import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** `@nx/devkit` re-exports the second, which is all there is where only `nx` is installed. */
const DEVKITS = ['@nx/devkit', 'nx/src/devkit-exports'];

export interface InstalledNx {
  /** Resolves from where the workspace's packages are. */
  readonly require: NodeJS.Require;
  readonly devkit: string;
}

/** The workspace's own Nx, which is in `.nx/installation` where it has no `package.json`. */
export function findNx(root: string): InstalledNx | undefined {
  for (const folder of [join(root, '.nx', 'installation'), root]) {
    const from = createRequire(join(folder, 'nx.json'));
    const devkit = DEVKITS.find((name) => resolves(from, name));
    if (devkit !== undefined && resolves(from, 'nx/package.json')) return { require: from, devkit };
  }
  return undefined;
}

/** Under Yarn's Plug'n'Play there is no `node_modules`, and packages resolve once this file is loaded. */
export function findPlugAndPlay(folder: string): string | undefined {
  const file = ['.pnp.cjs', '.pnp.js'].map((name) => join(folder, name)).find(existsSync);
  if (file !== undefined) return file;
  const isTop = dirname(folder) === folder || existsSync(join(folder, 'yarn.lock'));
  return isTop ? undefined : findPlugAndPlay(dirname(folder));
}

function resolves(from: NodeJS.Require, name: string): boolean {
  try {
    from.resolve(name);
    return true;
  } catch {
    return false;
  }
}
