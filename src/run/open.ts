import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, parse, posix, resolve } from 'node:path';
import { badInput } from '../errors/bad-input';
import {
  type PlanInputs,
  loadInputs,
  locateWorkspace,
  type PlanOptions,
} from '../inputs/load-inputs';
import { diskFiles, pathWithin, repositoryTop } from '../files/disk';
import type { Files } from '../files/files';
import { NX_JSON } from '../workspace/nx-json';

/** Where a person says that the workspace and its lifecycle are, as paths of this system. */
export interface Location {
  readonly cwd: string;
  readonly configFile?: string;
}

export interface OpenDisk {
  /** The folder that `files` starts at. */
  readonly top: string;
  readonly files: Files;
  readonly options: PlanOptions;
}

/** Opens the repository and no more, unless the person names a config file outside it. */
export function openDisk({ cwd, configFile }: Location): OpenDisk {
  if (!existsSync(cwd) || !statSync(cwd).isDirectory()) {
    throw badInput('no-workspace', NX_JSON, 1, `The folder \`${cwd}\` does not exist.`);
  }
  const start = realpathSync.native(cwd);
  const config = configFile === undefined ? undefined : withRealFolder(resolve(start, configFile));
  const repository = repositoryTop(nearestWorkspace(start));
  const isInside = config === undefined || pathWithin(repository, config) !== undefined;
  const top = isInside ? repository : parse(start).root;

  const from = pathWithin(top, start) ?? '';
  const to = config && pathWithin(top, config);
  if (configFile !== undefined && to === undefined) {
    const message = 'The config file must be on the same drive as `--cwd`, or the current folder.';
    throw badInput('unsafe-path', configFile, 1, message);
  }
  const relative = to === undefined ? undefined : posix.relative(`/${from}`, `/${to}`);
  return { top, files: diskFiles(top), options: { cwd: from, configFile: relative } };
}

/** The workspace and its lifecycle, and the workspace root as a path of this system. */
export function openInputs(where: Location): { inputs: PlanInputs; root: string } {
  const { top, files, options } = openDisk(where);
  const folder = locateWorkspace(files, options);
  return { inputs: loadInputs(folder, options), root: join(top, folder.root) };
}

/** The file itself may be a symlink from a pull request, so that is left for `Files` to judge. */
function withRealFolder(path: string): string {
  const { dir, base } = parse(path);
  return existsSync(dir) ? join(realpathSync.native(dir), base) : path;
}

/** A submodule has a `.git` of its own, so the search for the repository starts here. */
function nearestWorkspace(start: string): string {
  for (let at = start; at !== dirname(at); at = dirname(at)) {
    if (existsSync(join(at, NX_JSON))) return at;
  }
  return start;
}
