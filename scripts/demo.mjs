// Checks the example as it is, and then a copy of it that has drifted. It needs no install.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const repository = join(import.meta.dirname, '..');
const example = join(repository, 'examples');

function check(title, cwd, expected) {
  console.log(`# ${title}\n$ nx-lifecycle --check --dry-run`);
  const args = [join(repository, 'dist/cli/index.js'), '--check', '--dry-run'];
  const { status } = spawnSync(process.execPath, args, { cwd, stdio: 'inherit' });
  console.log(`(exit ${status})\n`);
  if (status !== expected) process.exitCode = 1;
}

check('The example as it is committed', example, 0);

// Under a short name, as Windows' temporary folder may have, the report would give a longer command.
const copy = realpathSync.native(mkdtempSync(join(tmpdir(), 'nx-lifecycle-demo-')));
try {
  cpSync(example, copy, { recursive: true, filter: (path) => !path.endsWith('node_modules') });
  const shop = join(copy, 'apps/shop/project.json');
  const edited = readFileSync(shop, 'utf8').replace(
    '"build": {\n',
    '$&      "dependsOn": ["^build"],\n',
  );
  writeFileSync(shop, edited);
  check('A copy, in which someone gave shop:build a dependsOn of its own', copy, 1);
} finally {
  rmSync(copy, { recursive: true });
}
