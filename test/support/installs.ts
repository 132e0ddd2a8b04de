// The only way to `test/installs`. `npm run test:unit` leaves out each test that imports this file,
// directly or through others.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { REPOSITORY } from './scratch';

export const LERNA_INSTALL = join(REPOSITORY, 'test/installs/lerna');

export function installOf(nx: string) {
  return join(REPOSITORY, 'test/installs', `nx-${nx}`);
}

/** The Node that the runner starts the action with. */
export function node24() {
  const modules = join(REPOSITORY, 'test/installs/node-24/node_modules');
  const name = readdirSync(modules).find((entry) => entry.startsWith('node-'));
  if (name === undefined) throw new Error('Node 24 is not installed: run `npm test`.');
  return join(modules, name, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
}
