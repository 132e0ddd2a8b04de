import { NO_NODES, type SyntaxNode, type SyntaxKind } from './syntax-node';
import { Scanner } from './scanner';

export const MAX_DEPTH = 200;
/** Comments count too. A file of 8 MiB could hold millions, and they would fill the heap. */
export const MAX_VALUES = 100_000;

/** Accepts what Nx does, and a byte-order mark. Throws `BadInput` for anything else. */
export function parseTree(path: string, text: string): SyntaxNode {
  return new Parser(new Scanner(path, text)).file();
}

class Parser {
  private readonly scanner: Scanner;
  private values = 0;

  constructor(scanner: Scanner) {
    this.scanner = scanner;
  }

  file(): SyntaxNode {
    const { scanner } = this;
    const text = scanner.take('\uFEFF') ? '\uFEFF' : '';
    const inner: SyntaxNode[] = [];
    let space = this.gap(inner);
    if (scanner.peek() === '') {
      const cause = inner.length === 0 ? 'The file is empty.' : 'The file holds only comments.';
      throw scanner.fault(cause, 'invalid-json', 1);
    }
    inner.push(this.entry(space, false, 0));
    space = this.gap(inner);
    if (scanner.peek() !== '') throw scanner.unexpected('the end of the file');
    inner.push(this.token('close', space, ''));
    return { ...this.token('file', '', text), inner, start: 0, line: 1 };
  }

  private entry(space: string, keyed: boolean, depth: number): SyntaxNode {
    const { scanner } = this;
    const { offset: start, line } = scanner;
    this.count();
    const key = keyed ? this.key() : undefined;
    const label = scanner.text.slice(start, scanner.offset);
    const kind = scanner.take('{') ? 'object' : scanner.take('[') ? 'array' : 'scalar';
    const text = kind === 'scalar' ? scanner.scalar() : kind === 'object' ? '{' : '[';
    const inner = kind === 'scalar' ? NO_NODES : this.inner(kind === 'object', depth + 1);
    return { kind, space, label, text, inner, key, start, end: scanner.offset, line, fresh: false };
  }

  /** Reads a key and its colon, up to the value. */
  private key(): string {
    const { scanner } = this;
    if (scanner.peek() !== '"') throw scanner.unexpected('a key in double quotes or `}`');
    const quoted = scanner.string();
    this.gap([]);
    if (!scanner.take(':')) throw scanner.unexpected('`:` after the key');
    this.gap([]);
    return quoted.includes('\\') ? (JSON.parse(quoted) as string) : quoted.slice(1, -1);
  }

  private inner(keyed: boolean, depth: number): SyntaxNode[] {
    const { scanner } = this;
    if (depth > MAX_DEPTH) {
      throw scanner.fault(`The nesting is deeper than the limit of ${MAX_DEPTH}.`, 'over-limit');
    }
    const close = keyed ? '}' : ']';
    const inner: SyntaxNode[] = [];
    let space = this.gap(inner);
    while (!scanner.take(close)) {
      inner.push(this.entry(space, keyed, depth));
      space = this.gap(inner);
      if (scanner.take(',')) {
        inner.push(this.token('comma', space, ','));
        space = this.gap(inner);
      } else if (scanner.peek() !== close) {
        throw scanner.unexpected(`\`,\` or \`${close}\``);
      }
    }
    // Unlike `push`, this leaves no spare room in the array, which halves a tree's memory.
    return inner.concat(this.token('close', space, close));
  }

  /** Adds the comments before the next token to `nodes`, and gives that token's space. */
  private gap(nodes: SyntaxNode[]): string {
    for (;;) {
      const space = this.scanner.space();
      const comment = this.scanner.comment();
      if (comment === undefined) return space;
      this.count();
      nodes.push(this.token('comment', space, comment));
    }
  }

  /** For the token that has just been read. */
  private token(kind: SyntaxKind, space: string, text: string): SyntaxNode {
    const { offset: end, line } = this.scanner;
    const start = end - text.length;
    return {
      kind,
      space,
      label: '',
      text,
      inner: NO_NODES,
      key: undefined,
      start,
      end,
      line,
      fresh: false,
    };
  }

  private count(): void {
    if (++this.values <= MAX_VALUES) return;
    const cause = 'The file holds more than the limit of 100,000 values and comments.';
    throw this.scanner.fault(cause, 'over-limit');
  }
}
