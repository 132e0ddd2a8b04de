import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'jsonc-parser';
import { ALL_NX, linkNx, nxGraph } from '../support/real-nx';
import { readJson, readText, writeTree } from '../support/scratch';

/** The bundles in one part of the corpus, whose folder `npm run corpus` passes on. */
export function bundles(part: 'original' | 'workspaces') {
  const folder = join(process.env.CORPUS ?? '', part);
  return readdirSync(folder).map((file) => ({
    name: file.replace('.json', ''),
    ...readJson(folder, file),
  }));
}

export function installFor(version: string) {
  const [major, minor] = version.split('.');
  const nearest = major === '22' ? major : `${major}.${minor}`;
  return [nearest, major].find((name) => ALL_NX.includes(name)) ?? '19';
}

/** The plugins' code is not in the bundle, so real Nx sees the files without them. */
export function graphWithoutPlugins(folder: string, nx: string) {
  const text = readText(folder, 'nx.json');
  writeTree(folder, {
    'nx.json': { ...parse(text), plugins: undefined, tasksRunnerOptions: undefined },
  });
  linkNx(folder, installFor(nx));
  const graph = nxGraph(folder);
  rmSync(join(folder, 'node_modules'));
  writeTree(folder, { 'nx.json': text });
  return graph;
}
