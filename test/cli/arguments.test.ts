import { readArguments, UsageError } from '../../src/cli/arguments';

test.each([
  ['--check', { check: true }],
  ['--ci', { check: true }],
  ['--check=true', { check: true }],
  ['--check=false', { check: false }],
  ['--ci false', { check: false }],
  ['--no-check', { check: false }],
  ['--no-ci', { check: false }],
  ['--check --no-check', { check: false }],
  ['--dry-run', { 'dry-run': true }],
  ['--dryRun true --json', { 'dry-run': true, json: true }],
  ['--no-dryRun', { 'dry-run': false }],
  ['--config-file a.json', { 'config-file': 'a.json' }],
  ['--configFile=a=b.json', { 'config-file': 'a=b.json' }],
  ['--cwd true lifecycle --verify', { cwd: 'true', verify: true }],
  ['-h', { help: true }],
  ['--version', { version: true }],
])('%s means %j', (line, flags) => {
  expect(readArguments(line.split(' '))).toEqual({ command: 'lifecycle', operands: [], flags });
});

test.each([
  ['--workflow init', 'init', [], { workflow: true }],
  ['init --workflow --bot', 'init', [], { workflow: true, bot: true }],
  ['explain a --format mermaid b', 'explain', ['a', 'b'], { format: 'mermaid' }],
  ['explain -- --odd', 'explain', ['--odd'], {}],
])('%s is a command with its operands and flags', (line, command, operands, flags) => {
  expect(readArguments(line.split(' '))).toEqual({ command, operands, flags });
});

test.each([
  ['explian', 'Unknown command `explian`. Did you mean `explain`?'],
  ['constructor', 'Unknown command `constructor`.'],
  ['check', 'Unknown command `check`. Did you mean `--check`?'],
  ['init now', 'Unexpected argument `now`.'],
  ['explain a b c', 'Unexpected argument `c`.'],
  ['--dryrun', 'Unknown flag `--dryrun`. Did you mean `--dry-run`?'],
  ['-check', 'Unknown flag `-check`. Did you mean `--check`?'],
  ['--no-chek', 'Unknown flag `--no-chek`. Did you mean `--no-check`?'],
  ['--__proto__', 'Unknown flag `--__proto__`.'],
  ['--cwd', '`--cwd` needs a value.'],
  ['--cwd=', '`--cwd` needs a value.'],
  ['--config-file --check', '`--config-file` needs a value.'],
  ['--check=yes', '`--check` takes no value but true or false.'],
  ['--workflow', '`--workflow` does not go with the command `lifecycle`.'],
  ['explain --check', '`--check` does not go with the command `explain`.'],
  ['init --bot', '`--bot` needs `--workflow`.'],
])('%s is refused', (line, message) => {
  const read = () => readArguments(line.split(' '));
  expect(read).toThrow(UsageError);
  expect(read).toThrow(new UsageError(message));
});
