// Usage: npm run test:unit -- [JEST ARGUMENT…]
// Runs every test that needs nothing from test/installs. Jest's own graph of imports tells which.
// Those of the action are left out too, since they play whole pull requests.
import { execFileSync, spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { relative, sep } from 'node:path';

const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
const related = ['--listTests', '--json', '--findRelatedTests', 'test/support/installs.ts'];
const needInstalls = JSON.parse(execFileSync(process.execPath, [jest, ...related]));
const leftOut = [...needInstalls, 'test/action'].map(
  (test) => `--testPathIgnorePatterns=${relative('.', test).replaceAll(sep, '/')}`,
);
const { status } = spawnSync(process.execPath, [jest, ...process.argv.slice(2), ...leftOut], {
  stdio: 'inherit',
});
process.exitCode = status ?? 1;
