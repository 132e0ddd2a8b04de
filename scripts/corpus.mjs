// Usage: npm run corpus -- FOLDER
// Runs the product over bundles of real workspaces, which are not part of this repository.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const [folder, ...rest] = process.argv.slice(2);
if (folder === undefined) {
  console.error('Name the folder that holds original/ and workspaces/.');
  process.exit(2);
}
const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
const { status } = spawnSync(process.execPath, [jest, ...rest, '--testMatch', '**/*.corpus.ts'], {
  env: { ...process.env, CORPUS: resolve(folder) },
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
