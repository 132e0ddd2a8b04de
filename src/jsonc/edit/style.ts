import type { Format } from './format';

/** How one file is written: as its text shows, and otherwise as Prettier's config says. */
export interface Style extends Pick<
  Format,
  'printWidth' | 'tabWidth' | 'objectWrap' | 'trailingCommas'
> {
  /**
   * `prettier`: any container breaks and collapses as Prettier would have it. Otherwise those in
   * the file stay as they are, and new ones are all `expanded`, or on one line if they `fit`.
   */
  readonly wrapping: 'prettier' | 'expanded' | 'fit';
  readonly lineEnd: string;
  /** One level. */
  readonly indent: string;
  /** With its spaces. */
  readonly colon: string;
  /** On one line: the space after a comma, and that inside an object's braces. */
  readonly afterComma: string;
  readonly inBraces: string;
}
