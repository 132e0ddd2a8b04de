import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parse } from 'jsonc-parser';

export const REPOSITORY = join(__dirname, '..', '..');

/** Path → text, bytes, or a value to write as JSON. */
export type Tree = Record<string, unknown>;

const folders: string[] = [];

afterAll(() => {
  for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true });
});

/** A new folder outside the checkout, removed when the test file ends. */
export function scratch(tree: Tree = {}) {
  // Only the native call expands a short name, such as RUNNER~1 in Windows' temporary folder.
  const folder = fs.realpathSync.native(fs.mkdtempSync(join(tmpdir(), 'lifecycle-test-')));
  folders.push(folder);
  writeTree(folder, tree);
  return folder;
}

export function writeTree(folder: string, tree: Tree) {
  for (const [path, content] of Object.entries(tree)) {
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
    fs.writeFileSync(join(folder, path), raw ? content : `${JSON.stringify(content, null, 2)}\n`);
  }
}

export function readText(folder: string, path: string) {
  return fs.readFileSync(join(folder, path), 'utf8');
}

export function readJson(folder: string, path: string) {
  return JSON.parse(readText(folder, path));
}

/** Every file's bytes, to show that a run changed nothing. */
export function snapshot(folder: string, path = ''): Record<string, string> {
  const entries = fs.readdirSync(join(folder, path), { withFileTypes: true });
  return Object.fromEntries(
    entries.flatMap((entry) => {
      const child = path === '' ? entry.name : `${path}/${entry.name}`;
      if (['.git', '.nx', 'node_modules'].includes(entry.name)) return [];
      if (entry.isDirectory()) return Object.entries(snapshot(folder, child));
      return entry.isFile() ? [[child, fs.readFileSync(join(folder, child), 'latin1')]] : [];
    }),
  );
}

export function git(cwd: string, ...args: string[]) {
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid'];
  const settings = ['-c', 'init.defaultBranch=main', '-c', 'core.autocrlf=false'];
  return execFileSync('git', [...identity, ...settings, '-c', 'commit.gpgsign=false', ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    stdio: 'pipe',
  }).trimEnd();
}

/** The value of each JSON file but the lifecycle, as Nx's parser reads it. */
export function valuesIn(folder: string) {
  const files = Object.entries(snapshot(folder)).filter(
    ([path]) => path.endsWith('.json') && path !== 'lifecycle.json',
  );
  return Object.fromEntries(files.map(([path, text]) => [path, parse(text)]));
}
