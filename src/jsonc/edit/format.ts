/** What Prettier's config says about one file. The file's own habits, where it has any, win. */
export interface Format {
  readonly printWidth: number;
  readonly tabWidth: number;
  readonly useTabs: boolean;
  readonly endOfLine: 'lf' | 'crlf' | 'cr';
  readonly bracketSpacing: boolean;
  readonly objectWrap: 'preserve' | 'collapse';
  /** The parser is `json-stringify`, which expands every container. */
  readonly expanded: boolean;
  /** Of the JSON parsers, only `jsonc` writes them. */
  readonly trailingCommas: boolean;
  /** The config is code or a package, so the file's own lines are better evidence of the width. */
  readonly guessed: boolean;
}

export const DEFAULT_FORMAT: Format = {
  printWidth: 80,
  tabWidth: 2,
  useTabs: false,
  endOfLine: 'lf',
  bracketSpacing: true,
  objectWrap: 'preserve',
  expanded: false,
  trailingCommas: false,
  guessed: false,
};
