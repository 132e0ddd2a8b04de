import { createRequire } from 'node:module';
import { join } from 'node:path';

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

function resolves(from: NodeJS.Require, name: string): boolean {
  try {
    from.resolve(name);
    return true;
  } catch {
    return false;
  }
}
