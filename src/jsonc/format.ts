/** What Prettier's config says about one file. Indentation and line ends come from the file. */
export interface Format {
  readonly printWidth: number;
  readonly tabWidth: number;
  readonly useTabs: boolean;
  readonly endOfLine: 'lf' | 'crlf' | 'cr';
  readonly bracketSpacing: boolean;
  readonly objectWrap: 'preserve' | 'collapse';
  /** Of Prettier's parsers, `json-stringify` expands every container, and `jsonc` may add commas. */
  readonly expanded: boolean;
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
