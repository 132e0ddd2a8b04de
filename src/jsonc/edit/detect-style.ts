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
import type { Style } from './style';

const LINE_ENDS = { lf: '\n', crlf: '\r\n', cr: '\r' } as const;

/** Tried in this order where Prettier's config can't be read. */
const USUAL_WIDTHS = [80, 100, 120, 90, 110, 140, 160, 200];

export function detectStyle(file: SyntaxNode, text: string, format: Format): Style {
  const oneLiners = oneLinersIn(file, []);
  const style = observedStyle(file, text, oneLiners, format);
  if (format.expanded) return { ...style, wrapping: 'expanded' };

  // A file has Prettier's shape if laying it out anew moves nothing.
  const spacedAsPrettier = style.colon === ': ' && style.afterComma === ' ';
  const matchesFile = (guess: Style): boolean => spacedAsPrettier && layOut(file, guess) === file;
  if (matchesFile(style)) return style;
  if (oneLiners.length === 0) return { ...style, wrapping: 'expanded' };
  const guesses = format.guessed
    ? USUAL_WIDTHS.map((printWidth) => ({ ...style, printWidth }))
    : [];
  return guesses.find(matchesFile) ?? { ...style, wrapping: 'fit' };
}

function observedStyle(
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
