import { posix } from 'node:path';
import type { JsonDocument } from '../jsonc/parse/document';
import {
  isArray,
  isObject,
  type Json,
  type JsonObject,
  type JsonPath,
  member,
  stringsOf,
  valueAt,
} from '../jsonc/value';
import type { Entry } from '../files/files';
import { childPath, type Folder } from '../files/folder';
import type { Matcher } from '../files/glob';
import type { InferredTarget } from './graph';
import { type Layer, runsSomething } from './layer';
import { mayHave, type NxVersion, SINCE, surelyHas } from './nx-version';
import { isComment, objectAt, targetsAt } from './validate';
import type { ManifestFolder } from './walk';

/** A file that declares a project's targets. */
export interface Manifest {
  readonly kind: 'package.json' | 'project.json';
  readonly document: JsonDocument;
  /** Where the targets stand in the file. */
  readonly at: JsonPath;
  /** As planned so far. The document keeps what was read. */
  readonly targets: JsonObject;
  /**
   * Those of them that set edges, metadata, inputs or `continuous`. Most targets set none of these,
   * and a pass over all of them for each rule would add up in a large workspace.
   */
  readonly tuned: readonly NamedLayer[];
}

export type NamedLayer = readonly [name: string, layer: Layer];

export interface Project {
  readonly name: string;
  /** What some releases of Nx call it instead, where the version is a range or unknown. */
  readonly otherName?: string;
  /** `''` for the workspace root. */
  readonly root: string;
  /** Lowest layer first: `package.json`, then `project.json`. */
  readonly manifests: readonly [Manifest] | readonly [Manifest, Manifest];
  /** The scripts that Nx makes targets of. */
  readonly scripts: readonly string[];
  /** What plugins give it, by target name. Set only where Nx was asked. */
  readonly inferred?: ReadonlyMap<string, InferredTarget>;
}

const TARGETS_AT: Readonly<Record<Manifest['kind'], JsonPath>> = {
  'package.json': ['nx', 'targets'],
  'project.json': ['targets'],
};

export function manifestOf(
  kind: Manifest['kind'],
  document: JsonDocument,
  targets: JsonObject,
): Manifest {
  const at = TARGETS_AT[kind];
  const tuned: NamedLayer[] = [];
  for (const name of Object.keys(targets)) {
    const config = targets[name];
    if (!isObject(config)) continue;
    if (config['dependsOn'] ?? config['metadata'] ?? config['inputs'] ?? config['continuous']) {
      tuned.push([name, { file: document.path, at: [...at, name], config }]);
    }
  }
  return { kind, document, at, targets, tuned };
}

/** The highest layer, where stubs go. */
export function topManifest({ manifests }: Project): Manifest {
  return manifests[1] ?? manifests[0];
}

export function declares(project: Project, target: string): boolean {
  return (
    Object.hasOwn(topManifest(project).targets, target) ||
    Object.hasOwn(project.manifests[0].targets, target) ||
    project.scripts.includes(target)
  );
}

/** Whether a file declares the target, or Nx has said that a plugin infers it. */
export function hasTarget(project: Project, target: string): boolean {
  return declares(project, target) || project.inferred?.has(target) === true;
}

/** Whether the project's own files make the target do something. */
export function runsOwn({ manifests, scripts }: Project, name: string): boolean {
  for (const { targets } of manifests) if (runsSomething(member(targets, name))) return true;
  return scripts.includes(name);
}

/** Whether the project's own files or a plugin give it a real target, as against a stub. */
export function runsOwnOrInferred(project: Project, name: string): boolean {
  return runsOwn(project, name) || project.inferred?.has(name) === true;
}

export function targetNames(project: Project): string[] {
  const declared = project.manifests.flatMap(({ targets }) => Object.keys(targets));
  return [...new Set([...project.scripts, ...declared])].filter((name) => !isComment(name));
}

export function tagsOf(project: Project): string[] {
  return project.manifests.flatMap((manifest) => {
    const { value } = manifest.document;
    if (manifest.kind === 'project.json') return stringsOf(member(value, 'tags'));
    return [
      member(value, 'private') ? 'npm:private' : 'npm:public',
      ...stringsOf(member(value, 'keywords')).map((keyword) => `npm:${keyword}`),
      ...stringsOf(valueAt(value, ['nx', 'tags'])),
    ];
  });
}

/** Gives `undefined` for a `package.json` that is not a project, and does not parse it. */
export function readProject(
  folder: Folder,
  { root, projectJson, packageJson }: ManifestFolder,
  isMember: Matcher,
  nx: NxVersion,
): Project | undefined {
  if (projectJson === undefined && !isMember(childPath(root, 'package.json'))) return undefined;
  const read = (entry: Entry | undefined, kind: Manifest['kind']): Manifest | undefined => {
    const document = entry && folder.document(childPath(root, entry.name), entry.kind);
    return document && manifestOf(kind, document, targetsAt(document, TARGETS_AT[kind]));
  };
  const lower = read(packageJson, 'package.json');
  const upper = read(projectJson, 'project.json');
  const only = upper ?? lower;
  if (only === undefined) return undefined;

  const stated = textOf(member(upper?.document.value, 'name'));
  const packageName =
    textOf(valueAt(lower?.document.value, ['nx', 'name'])) ??
    textOf(member(lower?.document.value, 'name'));
  // Nx 21 to 23 name a `project.json` without a name after its folder, whatever the package's name.
  const mayUseFolder =
    upper && mayHave(nx, SINCE.folderNames) && !surelyHas(nx, SINCE.packageNamesAgain);
  const usesFolder =
    upper && surelyHas(nx, SINCE.folderNames) && !mayHave(nx, SINCE.packageNamesAgain);
  return {
    name: stated ?? (usesFolder ? undefined : packageName) ?? folderName(root),
    otherName: stated === undefined && mayUseFolder && !usesFolder ? folderName(root) : undefined,
    root,
    manifests: lower && upper ? [lower, upper] : [only],
    scripts: lower ? scriptsOf(lower.document, upper?.targets) : [],
  };
}

function textOf(value: Json | undefined): string | undefined {
  return typeof value === 'string' ? value : undefined;
}

function folderName(root: string): string {
  return posix.basename(root).toLowerCase() || '.';
}

function scriptsOf(packageJson: JsonDocument, overrides: JsonObject | undefined): string[] {
  const included = valueAt(packageJson.value, ['nx', 'includedScripts']);
  if (isArray(included)) return stringsOf(included);
  const scripts = Object.keys(objectAt(packageJson, ['scripts']));
  return scripts.filter((script) => !replacesScript(member(overrides, script), script));
}

/** Nx leaves out a script where `project.json` runs something else under its name. */
function replacesScript(target: Json | undefined, script: string): boolean {
  const executor = member(target, 'executor');
  if (member(target, 'command')) return true;
  if (executor === 'nx:run-script') return valueAt(target, ['options', 'script']) !== script;
  return Boolean(executor);
}

/** `project` with other targets in one of its files. */
export function withTargets(project: Project, manifest: Manifest, targets: JsonObject): Project {
  const replace = (other: Manifest): Manifest =>
    other === manifest ? manifestOf(other.kind, other.document, targets) : other;
  const [lower, upper] = project.manifests;
  return { ...project, manifests: upper ? [replace(lower), replace(upper)] : [replace(lower)] };
}
