/** What Prettier's config says about one file. The style that the file already has wins over it. */
export interface Format {
  readonly printWidth: number;
  readonly tabWidth: number;
  readonly useTabs: boolean;
  readonly endOfLine: 'lf' | 'crlf' | 'cr';
  readonly bracketSpacing: boolean;
  readonly objectWrap: 'preserve' | 'collapse';
  /** The parser is `json-stringify`, which expands every container. */
  readonly expanded: boolean;
  /** Of Prettier's JSON parsers, only `jsonc` writes trailing commas. */
  readonly trailingCommas: boolean;
  /** The config can't be read, so the file's own lines are better evidence of the width. */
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
