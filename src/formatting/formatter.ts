import { DEFAULT_FORMAT, type Format } from '../jsonc/edit/format';
import { type JsonObject, member } from '../jsonc/value';
import { type EditorConfig, editorConfigOptions, parseEditorConfig } from './editorconfig';
import type { Entry } from '../files/files';
import { childPath, type Folder, parentOf } from '../files/folder';
import { type PrettierConfig, prettierOptions, readPrettierConfig } from './prettier-config';

/** A config, and what turns a path from the workspace root into one from the config's folder. */
interface Placed<Config> {
  readonly config: Config;
  readonly relative: (path: string) => string;
}

/** The configs that apply in one folder. */
interface Scope {
  readonly prettier?: Placed<PrettierConfig> | undefined;
  /** The outermost first. */
  readonly editorConfigs: readonly Placed<EditorConfig>[];
}

/** Prettier gives these the parser `json-stringify`. */
const STRINGIFIED = /(?:^|\/)(?:package|package-lock|composer)\.json$/;

/** The widest indentation that a config may ask for, so that it can't blow up the new text. */
const MAX_TAB_WIDTH = 16;

/** Finds the options that Prettier would use for a file. It reads nothing until it is asked. */
export function formatReader(folder: Folder): (path: string) => Format {
  const scopes = new Map<string, Scope>();

  function scopeOf(path: string): Scope {
    let scope = scopes.get(path);
    if (scope === undefined) {
      const outer = path === '' ? scopeAbove(folder) : scopeOf(parentOf(path));
      scope = enter(folder, path, outer, (file) => file.slice(path === '' ? 0 : path.length + 1));
      scopes.set(path, scope);
    }
    return scope;
  }

  return (path) => {
    const { prettier, editorConfigs } = scopeOf(parentOf(path));
    const options = {
      ...editorConfigOptions(editorConfigs.map(({ config, relative }) => [config, relative(path)])),
      ...(prettier && prettierOptions(prettier.config, prettier.relative(path))),
    };
    return formatOf(path, options, prettier?.config.guessed ?? false);
  };
}

function scopeAbove(folder: Folder): Scope {
  const names = folder.pathFromRepository();
  return names.reduce<Scope>(
    (outer, _, depth) => {
      const down = names.slice(depth);
      const up = down.map(() => '..').join('/');
      return enter(folder, up, outer, (file) => `${down.join('/')}/${file}`);
    },
    { editorConfigs: [] },
  );
}

/** Only the nearest Prettier config applies, while `.editorconfig` files add up. */
function enter(
  folder: Folder,
  path: string,
  outer: Scope,
  relative: (path: string) => string,
): Scope {
  const entries = folder.listIfAllowed(path);
  const prettier = readPrettierConfig(folder, path, entries);
  const editor = readEditorConfig(folder, path, entries);
  if (!prettier && !editor) return outer;
  const inherited = editor?.root ? [] : outer.editorConfigs;
  return {
    prettier: prettier ? { config: prettier, relative } : outer.prettier,
    editorConfigs: editor ? [...inherited, { config: editor, relative }] : inherited,
  };
}

function readEditorConfig(
  folder: Folder,
  path: string,
  entries: readonly Entry[],
): EditorConfig | undefined {
  const entry = entries.find(({ name }) => name === '.editorconfig');
  if (entry === undefined) return undefined;
  const file = childPath(path, entry.name);
  try {
    return parseEditorConfig(folder.text(file, entry.kind) ?? '', folder.budget.meterFor(file));
  } catch {
    // Formatting never decides the verdict.
    return undefined;
  }
}

/** An option of the wrong type counts as not set. */
function formatOf(path: string, options: JsonObject, guessed: boolean): Format {
  const size = (name: 'printWidth' | 'tabWidth'): number => {
    const value = member(options, name);
    return typeof value === 'number' && value >= 0 ? Math.floor(value) : DEFAULT_FORMAT[name];
  };
  const { parser, endOfLine } = options;
  const jsonc = parser === undefined ? path.endsWith('.jsonc') : parser === 'jsonc';
  return {
    printWidth: size('printWidth'),
    tabWidth: Math.min(size('tabWidth'), MAX_TAB_WIDTH),
    useTabs: options.useTabs === true,
    endOfLine: endOfLine === 'crlf' || endOfLine === 'cr' ? endOfLine : 'lf',
    bracketSpacing: options.bracketSpacing !== false,
    objectWrap: options.objectWrap === 'collapse' ? 'collapse' : 'preserve',
    expanded: parser === undefined ? STRINGIFIED.test(path) : parser === 'json-stringify',
    trailingCommas: jsonc && options.trailingComma !== 'none',
    guessed,
  };
}
