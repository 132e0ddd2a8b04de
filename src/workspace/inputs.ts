import { isArray, isObject, type Json, type JsonObject, member, valueAt } from '../jsonc/value';
import { type NxJson, settingOf } from './nx-json';
import type { Project } from './project';

/** What Nx gives a target that states no `inputs`. */
export const USUAL_INPUTS: readonly Json[] = ['default', '^default'];

/** Nx hashes these for every task, whatever its inputs. */
export const ALWAYS_HASHED =
  /^\{workspaceRoot\}\/(nx\.json|tsconfig(\.base)?\.json|\.(git|nx)ignore|package-lock\.json|pnpm-lock\.yaml|yarn\.lock|bun\.lockb?)$/;

/** The named inputs of nx.json, and over them those of the project. */
export function namedInputsOf(nxJson: NxJson, project?: Project): JsonObject {
  const layers = [settingOf(nxJson, 'namedInputs'), ...(project ? ownNamedInputs(project) : [])];
  return layers
    .filter(isObject)
    .reduce((lower, upper) => ({ ...lower, ...upper }), { default: ['{projectRoot}/**/*'] });
}

export function ownNamedInputs({ manifests }: Project): Json[] {
  return manifests.flatMap(
    ({ document, at }) => valueAt(document.value, [...at.slice(0, -1), 'namedInputs']) ?? [],
  );
}

/** `inputs` with the entries of each named input in its place. A name that `named` lacks stays. */
export function expandInputs(inputs: readonly Json[], named: JsonObject): Json[] {
  const all = new Set(inputs);
  const expanded: Json[] = [];
  for (const input of all) {
    const entries = member(named, inputName(input) ?? '');
    if (isArray(entries)) for (const entry of entries) all.add(entry);
    else expanded.push(input);
  }
  return expanded;
}

/** The named input of the project itself that an entry stands for. */
export function inputName(input: Json): string | undefined {
  if (typeof input === 'string') return /^[\^!{]/.test(input) ? undefined : input;
  const name = member(input, 'input');
  const isOwn = !member(input, 'dependencies') && (member(input, 'projects') ?? 'self') === 'self';
  return typeof name === 'string' && isOwn ? name : undefined;
}

/** What the entry names in the project's dependencies, if it is about those. */
export function inDependencies(entry: Json): Json | undefined {
  if (typeof entry === 'string') return entry.startsWith('^') ? entry.slice(1) : undefined;
  const isUpstream = member(entry, 'dependencies') || member(entry, 'projects') === 'dependencies';
  return isUpstream ? (member(entry, 'input') ?? member(entry, 'fileset')) : undefined;
}
