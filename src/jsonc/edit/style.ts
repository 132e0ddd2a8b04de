import type { Format } from './format';
import { layOut } from './layout';
import {
  hasTrailingComma,
  isBroken,
  isContainer,
  isEntry,
  type SyntaxNode,
  startsLine,
} from '../parse/syntax-node';
import { firstLineEnd, indentOf } from '../parse/space';

/** How one file is written: its own habits where it shows them, and else the config's. */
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

const LINE_ENDS = { lf: '\n', crlf: '\r\n', cr: '\r' } as const;

/** Tried in this order where the config is out of reach. */
const USUAL_WIDTHS = [80, 100, 120, 90, 110, 140, 160, 200];

export function styleOf(file: SyntaxNode, text: string, format: Format): Style {
  const oneLiners = oneLinersIn(file, []);
  const style = habitsOf(file, text, oneLiners, format);
  if (format.expanded) return { ...style, wrapping: 'expanded' };

  // A file has Prettier's shape if laying it out anew moves nothing.
  const spacedAsPrettier = style.colon === ': ' && style.afterComma === ' ';
  const explains = (guess: Style): boolean => spacedAsPrettier && layOut(file, guess) === file;
  if (explains(style)) return style;
  if (oneLiners.length === 0) return { ...style, wrapping: 'expanded' };
  const guesses = format.guessed
    ? USUAL_WIDTHS.map((printWidth) => ({ ...style, printWidth }))
    : [];
  return guesses.find(explains) ?? { ...style, wrapping: 'fit' };
}

function habitsOf(
  file: SyntaxNode,
  text: string,
  oneLiners: readonly SyntaxNode[],
  format: Format,
): Style {
  const root = file.inner.find(isEntry) ?? file;
  const indented = root.inner.find((node) => isEntry(node) && startsLine(node));
  const label = root.inner.find(isEntry)?.label ?? '';
  const colon = /"( ?: ?)$/.exec(label)?.[1] ?? ': ';
  const minified = colon === ':' && !indented;
  const second = oneLiners.find(({ inner }) => inner.length > 3 && inner[1]?.kind === 'comma');
  const braces = oneLiners.find(({ kind }) => kind === 'object');
  const configured = format.useTabs ? '\t' : ' '.repeat(format.tabWidth);
  return {
    wrapping: 'prettier',
    printWidth: format.printWidth,
    tabWidth: format.tabWidth,
    objectWrap: format.objectWrap,
    trailingCommas: indented ? hasTrailingComma(root) : format.trailingCommas && !minified,
    lineEnd: firstLineEnd(text) ?? LINE_ENDS[format.endOfLine],
    indent: indented ? indentOf(indented.space) : configured,
    colon,
    afterComma: second?.inner[2]?.space.slice(0, 1) ?? (minified ? '' : ' '),
    inBraces:
      braces?.inner[0]?.space.slice(0, 1) ?? (format.bracketSpacing && !minified ? ' ' : ''),
  };
}

/** The containers that have their entries on one line. */
function oneLinersIn(container: SyntaxNode, found: SyntaxNode[]): SyntaxNode[] {
  for (const node of container.inner) {
    if (!isContainer(node)) continue;
    if (!isBroken(node) && node.inner.some(isEntry)) found.push(node);
    oneLinersIn(node, found);
  }
  return found;
}
