import { CLI, cli, run } from '../support/cli';
import { REAL, workspace } from '../support/plan';
import { testOnPosix } from '../support/platform';

const ARGS = '--check --json';

/** Its report is several times what a pipe holds. */
function withLongReport() {
  const targets = { codegen: REAL, tsc: REAL, jest: REAL };
  const paths = Array.from({ length: 200 }, (_, index) => `libs/lib-${index}/project.json`);
  return workspace(Object.fromEntries(paths.map((path) => [path, { targets }])));
}

testOnPosix('a long report survives a slow reader, and one that leaves early', () => {
  const folder = withLongReport();
  const whole = cli(folder, ARGS.split(' ')).stdout;
  expect(whole.length).toBeGreaterThan(128 * 1024);
  const piped = (flags: string, reader: string) =>
    run(folder, 'sh', ['-c', `"$0" ${flags} "$1" ${ARGS} | ${reader}`, process.execPath, CLI]);

  // Node makes the pipe non-blocking when it opens its stream, as a parent process may have done.
  const nonBlocking = `--import 'data:text/javascript,process.stdout'`;
  expect(
    piped(nonBlocking, 'while IFS= read -r line; do printf "%s\\n" "$line"; done').stdout,
  ).toBe(whole);
  expect(piped('', 'head -c 1')).toMatchObject({ stdout: '{', stderr: '' });
});
