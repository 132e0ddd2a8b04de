// Usage: npm run test:install -- [--page README.md] [--manager npm|pnpm|yarn|yarn1|bun]… [--source git|tarball]…
// Follows the page's install commands word for word with each package manager, from a local git
// repository and from a packed tarball. Each run ends in a fresh clone, whose check must be green.
// It needs the npm registry, so it is no part of `npm test`.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';

const REPOSITORY = join(import.meta.dirname, '..');
const SPEC = /github:OWNER\/nx-lifecycle-action(#[\w.-]+)?/;
const SPEC_AS_URL = 'https://github.com/OWNER/nx-lifecycle-action.git';

/** `files` are the settings that an Nx workspace with this manager has anyway. */
const MANAGERS = {
  npm: { package: 'npm@12', frozen: 'npm ci', run: 'npx --no-install' },
  pnpm: {
    package: 'pnpm@12',
    frozen: 'pnpm install --frozen-lockfile',
    run: 'pnpm exec',
    files: { 'pnpm-workspace.yaml': 'packages:\n  - packages/*\nallowBuilds:\n  nx: false\n' },
  },
  yarn: {
    package: '@yarnpkg/cli-dist@4',
    frozen: 'yarn install --immutable',
    run: 'yarn run',
    needsServer: true,
    files: { '.yarnrc.yml': 'nodeLinker: node-modules\nenableImmutableInstalls: false\n' },
  },
  yarn1: { package: 'yarn@1', frozen: 'yarn install --frozen-lockfile', run: 'yarn run' },
  // Nx 22 can't read the lock file of Bun 1.5.
  bun: { package: 'bun@1', nx: '24.0.6', frozen: 'bun install --frozen-lockfile', run: 'bun run' },
};

const workspaceOn = (nx) => ({
  '.gitignore': 'node_modules\n.nx\n.yarn\n',
  'package.json': {
    name: 'shop',
    private: true,
    workspaces: ['packages/*'],
    devDependencies: { nx },
  },
  'nx.json': {
    targetDefaults: { build: { dependsOn: ['^build'] }, test: { dependsOn: ['build'] } },
  },
  'packages/ui/package.json': {
    name: 'ui',
    version: '1.0.0',
    scripts: { build: 'echo built', test: 'echo tested' },
  },
});

const { values: flags } = parseArgs({
  options: {
    page: { type: 'string', default: join(REPOSITORY, 'README.md') },
    manager: { type: 'string', multiple: true },
    source: { type: 'string', multiple: true, default: ['git', 'tarball'] },
  },
});

/** The shell lines of the first section that installs this package. */
function commandsIn(page) {
  const sections = fs.readFileSync(page, 'utf8').split(/^## /m);
  const section = sections.find((text) => SPEC.test(text)) ?? '';
  return [...section.matchAll(/^```sh\n(.*?)^```/gms)].flatMap(([, block]) => block.split('\n'));
}

/** A line for Yarn 1 says so in its comment. Everyone runs the lines that start with `npx`. */
function managerOf(line) {
  return /^yarn .*# Yarn 1/.test(line) ? 'yarn1' : line.split(' ')[0];
}

function sh(cwd, command, path = []) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(CI|npm_.*)$/.test(name));
  const PATH = [...path, process.env.PATH].join(delimiter);
  const env = { ...Object.fromEntries(inherited), PATH, NX_DAEMON: 'false' };
  const { status, stdout, stderr } = spawnSync('sh', ['-c', command], {
    cwd,
    env,
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(`\`${command}\` ended with ${status}:\n${stdout}${stderr}`);
  return stdout.trim();
}

function commitAll(folder) {
  const identity = '-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false';
  sh(folder, `git init -q -b main && git add -A && git ${identity} commit -qm 'Add the files'`);
}

/** Yarn 4 takes no `file:` URL for git, so the checkout's files are served on the loopback address. */
async function serveCheckout(temporary) {
  const files = join(temporary, 'files');
  const copy = join(temporary, 'served/nx-lifecycle-action.git');
  for (const file of sh(REPOSITORY, 'git ls-files').split('\n')) {
    fs.cpSync(join(REPOSITORY, file), join(files, file));
  }
  commitAll(files);
  sh(files, `git clone -q --bare . '${copy}'`);
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const options = ['--listen=127.0.0.1', `--port=${port}`, `--base-path=${dirname(copy)}`];
  const program = join(sh(REPOSITORY, 'git --exec-path'), 'git-daemon');
  const server = spawn(program, [...options, '--export-all'], { stdio: 'ignore' });
  return { server, copy, url: `git://127.0.0.1:${port}/nx-lifecycle-action.git` };
}

function node24Folder() {
  const modules = join(REPOSITORY, 'test/installs/node-24/node_modules');
  const name = fs.readdirSync(modules).find((entry) => entry.startsWith('node-'));
  return join(modules, name, 'bin');
}

function installManager(temporary, name) {
  const folder = join(temporary, 'managers', name);
  if (!fs.existsSync(folder)) {
    const command = `npm install --prefix '${folder}' --no-audit --no-fund ${MANAGERS[name].package}`;
    sh(temporary, command, [node24Folder()]);
  }
  return join(folder, 'node_modules/.bin');
}

function follow(folder, name, lines, source, path) {
  const { files, frozen, run, nx = '22.7.12' } = MANAGERS[name];
  for (const [file, content] of Object.entries({ ...workspaceOn(nx), ...files })) {
    fs.mkdirSync(dirname(join(folder, file)), { recursive: true });
    const text = typeof content === 'string' ? content : JSON.stringify(content, null, 2);
    fs.writeFileSync(join(folder, file), text);
  }
  sh(folder, `git init -q -b main && ${frozen.split(' ')[0]} install`, path);
  for (const line of lines)
    sh(folder, line.replace(SPEC, source).replace(SPEC_AS_URL, source), path);
  commitAll(folder);
  sh(folder, `git clone -q . '${folder}-clone'`);
  sh(`${folder}-clone`, `${frozen} && ${run} nx-lifecycle --check --verify`, path);
}

const commands = commandsIn(resolve(flags.page));
const shown = Object.keys(MANAGERS).filter((name) =>
  commands.some((line) => managerOf(line) === name),
);
const names = flags.manager ?? new Set(['npm', 'pnpm', 'yarn', ...shown]);
const temporary = fs.mkdtempSync(join(tmpdir(), 'lifecycle-install-'));
const { server, copy, url } = await serveCheckout(temporary);
try {
  const tarball = sh(REPOSITORY, `npm pack --silent --pack-destination '${temporary}'`);
  for (const name of names) {
    const git = MANAGERS[name].needsServer ? url : `git+file://${copy}`;
    const sources = { git, tarball: `file:./${tarball}` };
    const lines = commands.filter((line) => [name, 'npx'].includes(managerOf(line)));
    for (const source of flags.source) {
      try {
        // Without the install, `npx nx-lifecycle` would fetch another package of that name.
        if (!lines.some((line) => SPEC.test(line)))
          throw new Error('The page has no install for it.');
        const path = [
          installManager(temporary, name),
          installManager(temporary, 'npm'),
          node24Folder(),
        ];
        const folder = join(temporary, `${name}-${source}`);
        // A tarball has to be committed with the workspace, or CI could not install it.
        if (source === 'tarball') fs.cpSync(join(temporary, tarball), join(folder, tarball));
        follow(folder, name, lines, sources[source], path);
        const version = sh(temporary, `${MANAGERS[name].frozen.split(' ')[0]} --version`, path);
        console.log(`green   ${name} ${version}, from ${source}`);
      } catch (error) {
        console.log(`FAILED  ${name}, from ${source}: ${error.message}`);
        process.exitCode = 1;
      }
    }
  }
} finally {
  server.kill();
  fs.rmSync(temporary, { recursive: true, force: true });
}
