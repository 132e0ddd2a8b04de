import type { JsonObject } from '../jsonc/value';
import type { Meter } from '../files/budget';
import { compileGlob, type Matcher } from '../files/glob';

export interface EditorConfig {
  /** Whether it hides the files above it. */
  readonly root: boolean;
  readonly sections: readonly Section[];
}

interface Section {
  readonly matches: Matcher;
  readonly properties: Map<string, string>;
}

/** A limit on all section headers together, since each is matched against every file. */
const MAX_PATTERNS_LENGTH = 4 * 1024;

/** The properties that Prettier takes, as far as JSON is concerned. */
const PROPERTY =
  /^(root|indent_style|indent_size|tab_width|max_line_length|end_of_line)\s*=\s*"?(\w*)/;

export function parseEditorConfig(text: string, meter: Meter): EditorConfig {
  const preamble = new Map<string, string>();
  const sections: [string, Map<string, string>][] = [];
  let properties = preamble;
  let patternsLength = 0;
  for (const [line] of text.matchAll(/\S.*/g)) {
    if (line.startsWith('[') && line.includes(']')) {
      patternsLength += line.length;
      if (patternsLength > MAX_PATTERNS_LENGTH) break;
      properties = new Map();
      sections.push([line.slice(1, line.lastIndexOf(']')), properties]);
    } else {
      const [, name, value = ''] = PROPERTY.exec(line.toLowerCase()) ?? [];
      if (name !== undefined) properties.set(name, value);
    }
  }
  return {
    root: preamble.get('root') === 'true',
    sections: sections
      .filter(([, { size }]) => size > 0)
      .map(([pattern, properties]) => ({ matches: sectionMatcher(pattern, meter), properties })),
  };
}

function sectionMatcher(pattern: string, meter: Meter): Matcher {
  if (pattern === '*') return () => true;
  const anchored = pattern.includes('/') ? pattern.replace(/^\//, '') : `**/${pattern}`;
  // Here `**` crosses folders even within a name, as in `libs/**.json`.
  return compileGlob(anchored.replace(/(?<!\*)\*\*(?=[^/*])/g, '{*,*/**/*}'), { dot: true, meter });
}

/** Prettier's options from the configs, outermost first, each with the file's path from its folder. */
export function editorConfigOptions(
  configs: readonly (readonly [EditorConfig, string])[],
): JsonObject {
  const all = new Map<string, string>();
  for (const [{ sections }, path] of configs) {
    for (const { matches, properties } of sections) {
      if (matches(path)) properties.forEach((value, name) => all.set(name, value));
    }
  }
  const size = (name: string): number | undefined => Number(all.get(name)) || undefined;
  const spaces = all.get('indent_style') === 'space';
  const [indentSize, tabSize] = [size('indent_size'), size('tab_width')];
  return {
    useTabs: !spaces && (all.get('indent_style') === 'tab' || all.get('indent_size') === 'tab'),
    tabWidth: (spaces ? (indentSize ?? tabSize) : (tabSize ?? indentSize)) ?? null,
    printWidth: all.get('max_line_length') === 'off' ? Infinity : (size('max_line_length') ?? null),
    endOfLine: all.get('end_of_line') ?? null,
  };
}
