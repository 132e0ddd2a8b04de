import { parseValue } from '../jsonc/parse/document';
import { isArray, isObject, type Json, type JsonObject, member, stringsOf } from '../jsonc/value';
import type { Meter } from '../files/budget';
import type { Entry } from '../files/files';
import { childPath, type Folder } from '../files/folder';
import { compileGlob, type Matcher } from '../files/glob';
import { parseJson5 } from './json5';
import { readYaml } from '../files/yaml';

export interface PrettierConfig {
  readonly options: JsonObject;
  readonly overrides: readonly { readonly matches: Matcher; readonly options: JsonObject }[];
  /** Whether the config is code, TOML, a package or invalid, so that its options are unknown. */
  readonly guessed: boolean;
}

/** In Prettier's order of search. */
const CONFIG_FILES = [
  'package.json',
  'package.yaml',
  ...['', '.json', '.yml', '.yaml', '.json5'].map((extension) => `.prettierrc${extension}`),
  ...['js', 'ts', 'mjs', 'mts', 'cjs', 'cts'].flatMap((extension) => [
    `.prettierrc.${extension}`,
    `prettier.config.${extension}`,
  ]),
  '.prettierrc.toml',
];
const RANKS = new Map(CONFIG_FILES.map((name, rank) => [name, rank]));

const CODE_OR_TOML = /\.(?:[cm]?[jt]s|toml)$/;
const UNKNOWN: PrettierConfig = { options: {}, overrides: [], guessed: true };

/** Far above any real config. Each override is tried on every file, so their size is bounded. */
const MAX_CONFIG_LENGTH = 64 * 1024;
const MAX_OVERRIDES_LENGTH = 8 * 1024;

/** The config in the folder at `path`, whose listing is `entries`. It never throws. */
export function readPrettierConfig(
  folder: Folder,
  path: string,
  entries: readonly Entry[],
): PrettierConfig | undefined {
  const candidates = entries
    .filter(({ name, kind }) => RANKS.has(name) && kind !== 'folder')
    .sort((a, b) => (RANKS.get(a.name) ?? 0) - (RANKS.get(b.name) ?? 0));
  for (const entry of candidates) {
    const file = childPath(path, entry.name);
    const isManifest = entry.name.startsWith('package.');
    try {
      const text = folder.text(file, entry.kind) ?? '';
      const config = isManifest ? fromManifest(folder, file, text) : fromFile(folder, file, text);
      if (config) return config;
    } catch {
      // Formatting never decides the verdict. Prettier too passes over a broken manifest.
      if (!isManifest) return UNKNOWN;
    }
  }
  return undefined;
}

function fromManifest(folder: Folder, path: string, text: string): PrettierConfig | undefined {
  if (!text.includes('prettier')) return undefined;
  const manifest = path.endsWith('.json') ? parseValue(path, text) : readYaml(folder, path);
  const value = member(manifest, 'prettier');
  return value ? fromValue(value, folder.budget.meterFor(path)) : undefined;
}

function fromFile(folder: Folder, path: string, text: string): PrettierConfig {
  if (text.length > MAX_CONFIG_LENGTH || CODE_OR_TOML.test(path)) return UNKNOWN;
  const meter = folder.budget.meterFor(path);
  if (path.endsWith('.json5')) return fromValue(parseJson5(text), meter);
  try {
    return fromValue(parseValue(path, text), meter);
  } catch {
    return fromValue(readYaml(folder, path) ?? {}, meter);
  }
}

/** A string in place of the options names a shared config, which is a package or code. */
function fromValue(value: Json, meter: Meter): PrettierConfig {
  if (!isObject(value)) return UNKNOWN;
  const overrides = isArray(value.overrides) ? value.overrides : [];
  if (JSON.stringify(overrides).length > MAX_OVERRIDES_LENGTH)
    return { ...UNKNOWN, options: value };
  return {
    options: value,
    overrides: overrides.filter(isObject).map(({ files, excludeFiles, options }) => {
      const [included, excluded] = [anyOf(files, meter), anyOf(excludeFiles, meter)];
      const matches: Matcher = (path) => included(path) && !excluded(path);
      return { matches, options: isObject(options) ? options : {} };
    }),
    guessed: false,
  };
}

/** A pattern without a slash is matched against the file's name alone. */
function anyOf(patterns: Json | undefined, meter: Meter): Matcher {
  const matchers = (typeof patterns === 'string' ? [patterns] : stringsOf(patterns)).map(
    (pattern): Matcher => {
      const negated = pattern.startsWith('!') && !pattern.startsWith('!(');
      const matches = compileGlob(pattern.slice(negated ? 1 : 0).replace(/^\.\//, ''), {
        dot: true,
        meter,
      });
      const byName = !pattern.includes('/');
      return (path) => matches(byName ? path.slice(path.lastIndexOf('/') + 1) : path) !== negated;
    },
  );
  return (path) => matchers.some((matches) => matches(path));
}

/** `path` is from the config's folder. */
export function prettierOptions(config: PrettierConfig, path: string): JsonObject {
  return config.overrides.reduce(
    (options, override) => (override.matches(path) ? { ...options, ...override.options } : options),
    config.options,
  );
}
