// Holds `audit` to its figures: how many real fixes it foresees, and how little it says otherwise.
import { readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { cliJson } from '../support/cli';
import { readJson, scratch } from '../support/scratch';

function audited(part: string) {
  const folder = join(process.env.CORPUS ?? '', part);
  return readdirSync(folder).map((file) => {
    const bundle = readJson(folder, file);
    const cwd = join(scratch(bundle.files), bundle.folder ?? '');
    const report = cliJson(cwd, 'audit', '--no-verify');
    expect([file, report.code]).toEqual([file, 0]);
    return { name: file.replace('.json', ''), gains: bundle.gains, ...report };
  });
}

test('it names the target that was fixed in at least two of five real commits', () => {
  const fixes = audited('fixes');
  // A fix in nx.json is for every project. Any other is for the project whose file it is in.
  const named = fixes.filter(({ gains, findings }) =>
    gains.some((gain) =>
      findings.some(
        ({ id, file, target }) =>
          id !== 'dangling-edge' &&
          id !== 'stale-cache' &&
          target === gain.target &&
          (gain.file === 'nx.json' || posix.dirname(file) === posix.dirname(gain.file)),
      ),
    ),
  );
  console.log(`${named.length} of ${fixes.length}: ${named.map(({ name }) => name).join(', ')}`);
  expect(named.length).toBeGreaterThanOrEqual(fixes.length * 0.4);
});

test('a workspace gets a median of at most 2 entries, and never more than 8', () => {
  const workspaces = audited('workspaces');
  console.log(workspaces.map(({ name, entries }) => `${name} ${entries}`).join(', '));
  const counts = workspaces.map(({ entries }) => entries).sort((a, b) => a - b);
  expect(counts[counts.length >> 1]).toBeLessThanOrEqual(2);
  expect(counts.at(-1)).toBeLessThanOrEqual(8);
});
