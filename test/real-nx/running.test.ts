import { join } from 'node:path';
import { writeWiring } from '../support/cli';
import { linkNx, MAIN_NX, nxWorkspace, runNx } from '../support/real-nx';
import { readText, REPOSITORY, scratch, snapshot } from '../support/scratch';

// Earlier targets take longer, so that an unordered run would log them last.
const LOG = `const [name, wait, ...args] = process.argv.slice(2);
const log = (line) => require('fs').appendFileSync(__dirname + '/log', line + '\\n');
log(['start', name, ...args].join(' '));
setTimeout(() => log('end ' + name), Number(wait));`;

const logs = (name: string, wait: number) => ({ command: `node log.cjs ${name} ${wait}` });

test.each(MAIN_NX)('Nx %s runs real commands in lifecycle order, with arguments', (nx) => {
  const folder = nxWorkspace(nx, {
    'log.cjs': LOG,
    'nx.json': { targetDefaults: { 'nx:run-commands': { cache: false } } },
    'lifecycle.json': {
      stages: {
        build: { hooks: ['pre', 'run'], dependsOn: ['^build'] },
        test: { dependsOn: ['build'] },
      },
      bindings: {
        codegen: 'build:pre',
        tsc: 'build:run',
        // It reaches jest too, by an edge that does not forward.
        cover: 'test',
        jest: { hook: 'test', params: 'forward' },
      },
    },
    'packages/ui/package.json': {
      name: 'ui',
      scripts: {
        codegen: 'node ../../log.cjs ui:codegen 300',
        build: 'node ../../log.cjs ui:build 200',
      },
    },
    'apps/shop/project.json': {
      name: 'shop',
      implicitDependencies: ['ui'],
      targets: {
        codegen: logs('shop:codegen', 200),
        tsc: { ...logs('shop:tsc', 100), dependsOn: [] },
        jest: logs('shop:jest', 0),
        cover: { ...logs('shop:cover', 0), dependsOn: ['jest'] },
      },
    },
  });
  writeWiring(folder);

  const result = runNx(folder, ['run-many', '-t', 'test', '--parallel=5', '--grep=cart']);

  expect(result).toMatchObject({ code: 0 });
  expect(readText(folder, 'log').trim().split('\n')).toEqual([
    ...['ui:codegen', 'ui:build', 'shop:codegen', 'shop:tsc'].flatMap((name) => [
      `start ${name}`,
      `end ${name}`,
    ]),
    'start shop:jest --grep=cart',
    'end shop:jest',
    'start shop:cover',
    'end shop:cover',
  ]);
});

test("the example's targets run, each of which needs the one before it", () => {
  const folder = scratch(snapshot(join(REPOSITORY, 'examples')));
  linkNx(folder, '22');
  expect(runNx(folder, ['run', 'shop:test'])).toMatchObject({ code: 0 });
  expect(readText(folder, 'out/sitemap.txt')).toBe('/shop.html#tea\n/shop.html#cake\n');
});
