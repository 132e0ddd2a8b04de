// Installs the pinned Nx versions, Lerna and Node 24 under test/installs, each from its lock file.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const installs = join(import.meta.dirname, '..', 'test', 'installs');

for (const name of readdirSync(installs)) {
  const cwd = join(installs, name);
  const lock = readFileSync(join(cwd, 'package-lock.json'), 'utf8');
  const stamp = join(cwd, 'node_modules', '.installed-lock');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) continue;
  console.log(`Installing ${name}`);
  execSync('npm ci --ignore-scripts --prefer-offline --no-audit --no-fund --loglevel=error', {
    cwd,
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  writeFileSync(stamp, lock);
}
