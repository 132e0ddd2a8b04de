import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { diskFiles } from '../../src/files/disk';
import { Folder } from '../../src/files/folder';
import { readWorkspace } from '../../src/workspace/workspace';
import { isValidPath } from '../support/platform';
import { runs } from '../support/runs';
import { git, scratch, writeTree } from '../support/scratch';

const NAMES = ['a', 'ab', '.b', 'a b'];
const within = (parents: string[], names: string[]) =>
  parents.flatMap((parent) => names.map((name) => `${parent}/${name}`));
const ROOTS = [
  ...NAMES,
  ...['#a', '!a', 'a ', '{a,ab}', '*'],
  ...within(['a', 'ab'], NAMES),
  ...within(['a/a', 'a/.b', 'ab/a'], ['a', 'ab']),
].filter(isValidPath);

const segment = fc.constantFrom(
  ...NAMES,
  ...['a', 'a', '*', '**', '**', '***', 'a*', '*b', '?', '??', 'a?b', '*.json', 'project.json'],
  ...[
    '[a-b]',
    '[!a]*',
    '[^.]b',
    '[[:alpha:]]',
    '{a,ab}',
    '+(a)',
    '#a',
    '\\#a',
    '\\!a',
    '\\*',
    'a\\ ',
  ],
);

const line = fc
  .tuple(
    fc.constantFrom('', '', '!'),
    fc.constantFrom('', '', '/'),
    fc.array(segment, { minLength: 1, maxLength: 3 }).map((parts) => parts.join('/')),
    fc.constantFrom('', '', '/'),
    fc.constantFrom('\n', '\n', '\r\n', '  \n', '\n\n'),
  )
  .map((parts) => parts.join(''))
  // Git keeps an escaped space that more spaces follow; we keep one only at the end of the line.
  .filter((text) => !text.includes('\\  '));

const file = fc.array(line, { maxLength: 5 }).map((lines) => lines.join(''));

test('the projects that ignore files hide are those that git ignores', () => {
  const manifests = ROOTS.map((root) => `${root}/project.json`);
  const folder = scratch({ 'nx.json': {}, ...Object.fromEntries(manifests.map((m) => [m, {}])) });
  git(folder, 'init');
  const files = diskFiles(folder);
  // Neither the person's own ignore file nor a file system that folds case has a say.
  const settings = ['-c', 'core.excludesFile=', '-c', 'core.ignoreCase=false'];
  const args = [...settings, 'check-ignore', '--stdin', '-z'];

  fc.assert(
    fc.property(file, file, (outer, inner) => {
      writeTree(folder, { '.gitignore': outer, 'a/.gitignore': inner });
      const input = manifests.join('\0');
      const { stdout, stderr } = spawnSync('git', args, { cwd: folder, input, encoding: 'utf8' });
      expect(stderr).toBe('');
      const seen = readWorkspace(new Folder(files, '')).projects.map(({ root }) => root);
      const hidden = manifests.filter((_, index) => !seen.includes(ROOTS[index]));
      expect(hidden).toEqual(stdout.split('\0').slice(0, -1));
    }),
    runs(200),
  );
});
