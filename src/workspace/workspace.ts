import type { JsonDocument } from '../jsonc/parse/document';
import { type Json, member, valueAt } from '../jsonc/value';
import { catchBadInput, BadInput, badInput, mapAll } from '../errors/bad-input';
import { Defaults } from './defaults';
import { detectNxVersion } from './detect-version';
import type { MatchBudget } from '../files/budget';
import type { Files } from '../files/files';
import { Folder, joinPath } from '../files/folder';
import { NX_JSON, type NxJson, readNxJson } from './nx-json';
import type { NxVersion } from './nx-version';
import { readPackages } from './packages';
import { type Project, readProject } from './project';
import { findManifests } from './walk';

/** All that the files say of a workspace. */
export interface Workspace {
  readonly nxJson: NxJson;
  readonly defaults: Defaults;
  readonly nx: NxVersion;
  /** In order of their roots. */
  readonly projects: readonly Project[];
  /** The root's `package.json`, which Nx reads whether or not it is a project. */
  readonly rootPackage: JsonDocument | undefined;
  /** Lerna's settings, where the workspace has any. */
  readonly lerna?: Json;
  /** The names of the files and folders in its root. */
  readonly rootNames: ReadonlySet<string>;
  /** The folders with a `package.json` that is no project, unless a plugin makes it one. */
  readonly otherPackages: readonly string[];
  /** How much pattern matching the rest of the run may still do. */
  readonly budget: MatchBudget;
}

/** The nearest folder with an `nx.json`, upwards from `start`. */
export function findWorkspace(files: Files, start: string): Folder | undefined {
  for (let root = start; ; root = joinPath(root, '..')) {
    const folder = new Folder(files, root);
    if (folder.listIfAllowed('').some(({ name }) => name === NX_JSON)) return folder;
    if (root === '' || root.startsWith('..')) return undefined;
  }
}

/** `stated` is the lifecycle's `nxVersion`, where that is known by now. */
export function readWorkspace(folder: Folder, stated?: NxVersion): Workspace {
  const settings = catchBadInput(() => readNxJson(folder, readRequired(folder, NX_JSON)));
  const members = catchBadInput(() => {
    const packages = readPackages(folder);
    const nx = detectNxVersion(folder, packages, settings.value?.document.value ?? {}, stated);
    const folders = findManifests(folder, nx);
    const read = mapAll(folders, (found) => readProject(folder, found, packages.isMember, nx));
    const otherPackages = folders.filter((_, index) => !read[index]).map(({ root }) => root);
    const projects = read.filter((project) => project !== undefined);
    return { nx, projects, otherPackages, rootPackage: packages.root, lerna: packages.lerna };
  });
  if (settings.value === undefined || members.value === undefined) {
    throw new BadInput([...settings.problems, ...members.problems]);
  }
  const nxJson = settings.value;
  return {
    ...members.value,
    nxJson,
    defaults: new Defaults(
      nxJson.defaultsFile,
      nxJson.targetDefaults,
      members.value.nx,
      folder.budget.meterFor(nxJson.defaultsFile),
    ),
    budget: folder.budget,
    rootNames: new Set(folder.list('').map(({ name }) => name)),
  };
}

function readRequired(folder: Folder, path: string): JsonDocument {
  const document = folder.document(path);
  if (document) return document;
  throw badInput('unreadable-file', path, 1, 'It is a symlink that leads nowhere.');
}

/** Nx takes projects from `angular.json` wherever `@nx/angular` is installed. */
export function readsAngularJson(workspace: Workspace): boolean {
  return workspace.rootNames.has('angular.json') && installs(workspace, '@nx/angular');
}

/** Whether the root's `package.json`, or nx.json in a workspace without one, names the package. */
export function installs({ rootPackage, nxJson }: Workspace, name: string): boolean {
  return [
    member(rootPackage?.value, 'devDependencies'),
    member(rootPackage?.value, 'dependencies'),
    valueAt(nxJson.document.value, ['installation', 'plugins']),
  ].some((packages) => member(packages, name) !== undefined);
}

export function documentsOf({ nxJson, projects }: Workspace): JsonDocument[] {
  const documents = nxJson.base ? [nxJson.document, nxJson.base] : [nxJson.document];
  for (const { manifests } of projects)
    for (const { document } of manifests) documents.push(document);
  return documents;
}
