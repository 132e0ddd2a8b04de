import { satisfies } from 'semver';
import { allows, releasesOf } from '../../src/workspace/range';

const VERSIONS = [0, 19, 22, 23].flatMap((major) =>
  [0, 2, 7, 100].flatMap((minor) => [0, 3].map((patch) => `${major}.${minor}.${patch}`)),
);
const RANGES = ['', '^', '~'].flatMap((operator) => VERSIONS.map((version) => operator + version));

test('a plain range allows the versions that semver says it does', () => {
  const versions = [...VERSIONS, '22.7.0-beta.1'];
  for (const range of RANGES) {
    expect(versions.filter((version) => allows(range, version))).toEqual(
      versions.filter((version) => satisfies(version, range, { includePrerelease: true })),
    );
  }
});

test('a plain range gives the same releases as its alias, which semver reads', () => {
  for (const range of RANGES) expect(releasesOf(range)).toEqual(releasesOf(`npm:nx@${range}`));
});
