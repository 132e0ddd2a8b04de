import { type JsonDocument, lineOf } from '../jsonc/parse/document';
import { badInput } from '../errors/bad-input';
import { isArray, type Json, type JsonObject, type JsonPath, member } from '../jsonc/value';
import { type Folder, joinPath } from '../files/folder';
import type { Place } from './layer';
import { invalidAt, objectAt, targetsAt } from './validate';

export const NX_JSON = 'nx.json';

/** These ship with Nx, and have neither defaults nor plugins. */
const PRESET = /^(\.\/node_modules\/)?(nx|@nx\/workspace|@nrwl\/workspace)\/presets\//;

export interface NxJson {
  readonly document: JsonDocument;
  /** The local file that it extends. */
  readonly base?: JsonDocument;
  /** The file whose `targetDefaults` are in effect. */
  readonly defaultsFile: string;
  readonly targetDefaults: JsonObject;
  /** The plugins' names, or that of a package in `extends` that may bring some. */
  readonly plugins: readonly string[];
  readonly pluginsFile: string;
}

/** Where a default stands once it is written, wherever it is inherited from today. */
export function defaultPlace(...at: JsonPath): Place {
  return { file: NX_JSON, at: ['targetDefaults', ...at] };
}

/** A key of nx.json, or else of the file that it extends. */
export function settingOf({ document, base }: NxJson, key: string): Json | undefined {
  return member(document.value, key) ?? member(base?.value, key);
}

export function readNxJson(folder: Folder, document: JsonDocument): NxJson {
  const own = objectAt(document, []);
  const parent = own['extends'] ?? '';
  if (typeof parent !== 'string') {
    throw invalidAt(document, ['extends'], '`extends` must be a string.');
  }
  const isLocal = /^\.\.?\//.test(parent) && !parent.includes('node_modules/');
  const isPackage = parent !== '' && !isLocal && !PRESET.test(parent);
  if (isPackage && own['targetDefaults'] === undefined) {
    throw invalidAt(
      document,
      ['extends'],
      `\`${parent}\` is not a file of the workspace (those start with \`./\`), so its \`targetDefaults\` can't be read, and writing ours would replace them. Copy them into nx.json, or add an empty \`targetDefaults\` if it has none.`,
    );
  }
  const base = isLocal ? readBase(folder, document, parent) : undefined;
  // `extends` is shallow: a key of nx.json replaces the inherited one whole.
  const holderOf = (key: string): JsonDocument =>
    own[key] === undefined && base && member(base.value, key) !== undefined ? base : document;

  const defaults = holderOf('targetDefaults');
  if (isArray(member(defaults.value, 'targetDefaults'))) {
    throw invalidAt(
      defaults,
      ['targetDefaults'],
      '`targetDefaults` is a list, which only betas of Nx 23.0 read. Make it an object with a key for each target: `{ "build": { "dependsOn": […] } }`.',
    );
  }
  const plugins = holderOf('plugins');
  return {
    document,
    base,
    defaultsFile: defaults.path,
    targetDefaults: targetsAt(defaults, ['targetDefaults'], true),
    plugins: isPackage && own['plugins'] === undefined ? [parent] : pluginNames(plugins),
    pluginsFile: plugins.path,
  };
}

function readBase(folder: Folder, document: JsonDocument, parent: string): JsonDocument {
  const path = joinPath(parent);
  const base = folder.document(path) ?? folder.document(`${path}.json`);
  if (base === undefined) {
    throw invalidAt(document, ['extends'], `\`extends\` names \`${parent}\`, which is missing.`);
  }
  objectAt(base, []);
  return base;
}

function pluginNames(document: JsonDocument): string[] {
  const plugins: Json = member(document.value, 'plugins') ?? [];
  if (!isArray(plugins)) throw invalidAt(document, ['plugins'], '`plugins` must be a list.');
  return plugins.map((plugin, index) => {
    const name = member(plugin, 'plugin') ?? plugin;
    if (typeof name === 'string') return name;
    const message = 'A plugin must be a string, or an object with a `plugin`.';
    throw invalidAt(document, ['plugins', index], message);
  });
}

export function refuseInferredWiring({ document, base, plugins, pluginsFile }: NxJson): void {
  const index = plugins.indexOf('nx-lifecycle/plugin');
  if (index < 0) return;
  const line = lineOf(pluginsFile === base?.path ? base : document, ['plugins', index]);
  const message =
    '`nx-lifecycle/plugin` infers the wiring, so there are no files to keep in sync. To commit the wiring instead, move its options to a lifecycle.json and remove the plugin.';
  throw badInput('inferred-wiring', pluginsFile, line, message);
}
