import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { run, writeWiring } from '../support/cli';
import { LERNA_INSTALL } from '../support/installs';
import { followAdvice, lernaFiles, lernaWarnings } from '../support/lerna';
import { nxEnv } from '../support/real-nx';
import { scratch } from '../support/scratch';

/** The script fails in `lib`, so it runs in `app` only if it does not wait for that. */
function waitsInLerna(folder: string, script: string) {
  const mark = join(folder, `packages/app/${script}.ran`);
  rmSync(mark, { force: true });
  const lerna = join(folder, 'node_modules/lerna/dist/cli.js');
  const { output } = run(folder, process.execPath, [lerna, 'run', script, '--no-bail'], nxEnv());
  expect(output).toContain(`lib:${script}`);
  return !existsSync(mark);
}

test("the wiring ends real Lerna's order, and the warning's advice brings it back", () => {
  const folder = scratch(lernaFiles(['build', 'types']));
  symlinkSync(join(LERNA_INSTALL, 'node_modules'), join(folder, 'node_modules'), 'junction');
  expect(waitsInLerna(folder, 'types')).toBe(true);

  const warnings = lernaWarnings(writeWiring(folder));
  expect(waitsInLerna(folder, 'types')).toBe(false);

  for (const message of warnings) followAdvice(folder, message);
  expect(lernaWarnings(writeWiring(folder))).toEqual([]);
  expect(waitsInLerna(folder, 'types')).toBe(true);
  expect(waitsInLerna(folder, 'build')).toBe(true);
});
