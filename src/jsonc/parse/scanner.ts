import { type BadInput, badInput, type ProblemId } from '../../errors/bad-input';

const [TAB, LINE_FEED, RETURN, SPACE, QUOTE, BACKSLASH] = [9, 10, 13, 32, 34, 92];

const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const LITERAL = /(?:true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?)(?![\w.+-])/y;
const LINE_COMMENT = /\/\/[^\r\n]*/y;

/**
 * Reads the tokens of JSON with comments. The scanner of jsonc-parser builds strings a character
 * at a time, so that a few megabytes of spaces or escapes exhaust the heap.
 */
export class Scanner {
  offset = 0;
  /** Lines are counted as in git: a lone carriage return does not start one. */
  line = 1;
  readonly text: string;
  private readonly path: string;

  constructor(path: string, text: string) {
    this.path = path;
    this.text = text;
  }

  /** The next character, or `''` at the end. */
  peek(): string {
    return this.text.charAt(this.offset);
  }

  /** Takes the next character if it is `char`. */
  take(char: string): boolean {
    const found = this.peek() === char;
    if (found) this.offset += char.length;
    return found;
  }

  space(): string {
    const { text, offset } = this;
    let end = offset;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code === LINE_FEED) this.line++;
      else if (code !== SPACE && code !== TAB && code !== RETURN) break;
    }
    return this.takeUpTo(end);
  }

  comment(): string | undefined {
    if (this.peek() !== '/') return undefined;
    if (!this.text.startsWith('/*', this.offset)) return this.match(LINE_COMMENT);
    const close = this.text.indexOf('*/', this.offset + 2);
    if (close < 0) throw this.fault('This comment is never closed.');
    const comment = this.takeUpTo(close + 2);
    this.line += countLineFeeds(comment);
    return comment;
  }

  /** Call it at a double quote. */
  string(): string {
    const { text } = this;
    for (let at = this.offset + 1; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) return this.takeUpTo(at + 1);
      if (code === LINE_FEED || code === RETURN) break;
      if (code < SPACE) throw this.fault(`A string holds ${describe(code)}, which needs escaping.`);
      if (code === BACKSLASH) {
        ESCAPE.lastIndex = at++;
        if (!ESCAPE.test(text)) {
          throw this.fault('A string holds an invalid escape; a backslash is written `\\\\`.');
        }
      }
    }
    throw this.fault('This string is not closed on its line.');
  }

  scalar(): string {
    if (this.peek() === '"') return this.string();
    const literal = this.match(LITERAL);
    if (literal !== undefined) return literal;
    throw /[-\d]/.test(this.peek())
      ? this.fault('This is not a valid number.')
      : this.unexpected('a value');
  }

  unexpected(expected: string): BadInput {
    const code = this.text.codePointAt(this.offset);
    if (code !== undefined) return this.fault(`Expected ${expected}, but found ${describe(code)}.`);
    const lastLine = countLineFeeds(this.text.trimEnd()) + 1;
    return this.fault(`Expected ${expected}, but the file ends.`, 'invalid-json', lastLine);
  }

  fault(message: string, id: ProblemId = 'invalid-json', line = this.line): BadInput {
    // A merge conflict is the cause to name, whichever syntax error it gives first.
    const marker = id === 'invalid-json' ? this.text.search(/^(?:<{7}|={7}|>{7})(?: |$)/m) : -1;
    if (marker < 0) return badInput(id, this.path, line, message);
    const markerLine = countLineFeeds(this.text.slice(0, marker)) + 1;
    return badInput(id, this.path, markerLine, 'The file has an unresolved merge conflict.');
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.test(this.text) ? this.takeUpTo(pattern.lastIndex) : undefined;
  }

  private takeUpTo(end: number): string {
    const token = this.text.slice(this.offset, end);
    this.offset = end;
    return token;
  }
}

function countLineFeeds(text: string): number {
  let count = 0;
  for (let at = 0; at < text.length; at++) if (text.charCodeAt(at) === LINE_FEED) count++;
  return count;
}

/** Shows invisible characters, control characters and the backtick by their code points. */
function describe(code: number): string {
  const char = String.fromCodePoint(code);
  return /[!-_a-~]/.test(char)
    ? `\`${char}\``
    : `the character U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}
