/**
 * Globs and ignore patterns, matched in polynomial time. picomatch, minimatch and `ignore` compile
 * to backtracking regular expressions, so with them one line in a pull request can hang the check.
 */

export type Matcher = (path: string) => boolean;

export interface GlobOptions {
  /** Whether a wildcard matches a name that starts with a dot. */
  readonly dot?: boolean;
  /** As in `.gitignore`: braces and parentheses are plain text. */
  readonly git?: boolean;
}

type Token =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'char'; readonly accepts: (char: string) => boolean; readonly wild: boolean }
  /** `*`, `**` followed by a slash, and `**` at the end. */
  | { readonly kind: 'star' | 'folders' | 'rest' }
  | { readonly kind: 'group'; readonly operator: string; readonly choices: readonly Token[][] };

/** Deeper groups are read as plain text, which keeps the recursion short. */
const MAX_GROUP_DEPTH = 16;

/** The characters that make Nx treat a name as a pattern. */
export function isGlob(name: string): boolean {
  return /[*|{}()[]/.test(name);
}

export function compileGlob(pattern: string, options: GlobOptions = {}): Matcher {
  const tokens = tokenize(pattern, options.git ? MAX_GROUP_DEPTH : 0);
  // Most paths lack one of the pattern's fixed parts, which is much cheaper to see.
  const fixed = tokens.flatMap((token) => (token.kind === 'text' ? [token.text] : []));
  return (path) =>
    fixed.every((text) => path.includes(text)) &&
    new Search(path, options.dot ?? false).ends(tokens, 0).includes(path.length);
}

function tokenize(pattern: string, depth: number): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < pattern.length;) {
    const [token, next] = readGroup(pattern, at, depth) ?? readSimple(pattern, at);
    const last = tokens.at(-1);
    if (token.kind === 'text' && last?.kind === 'text') {
      tokens[tokens.length - 1] = { kind: 'text', text: last.text + token.text };
    } else {
      tokens.push(token);
    }
    at = next;
  }
  return tokens;
}

function readSimple(pattern: string, at: number): [Token, number] {
  const char = pattern.charAt(at);
  if (char === '\\') return [{ kind: 'text', text: pattern.charAt(at + 1) || char }, at + 2];
  if (char === '?') return [{ kind: 'char', accepts: () => true, wild: true }, at + 1];
  if (char === '[') return readClass(pattern, at) ?? [{ kind: 'text', text: char }, at + 1];
  if (char !== '*') return [{ kind: 'text', text: char }, at + 1];

  let end = at;
  while (pattern[end] === '*') end++;
  if (end - at >= 2 && (at === 0 || pattern[at - 1] === '/')) {
    if (pattern[end] === '/') return [{ kind: 'folders' }, end + 1];
    if (end === pattern.length) return [{ kind: 'rest' }, end];
  }
  return [{ kind: 'star' }, end];
}

const NAMED_CLASSES: Readonly<Record<string, string>> = {
  alnum: 'a-zA-Z0-9',
  alpha: 'a-zA-Z',
  digit: '0-9',
  lower: 'a-z',
  space: ' \t',
  upper: 'A-Z',
  xdigit: '0-9a-fA-F',
};

function readClass(pattern: string, at: number): [Token, number] | undefined {
  const match = /^\[([!^]?)(\]?(?:\[:[a-z]+:\]|\\.|[^\]\\]){0,200})\]/.exec(
    pattern.slice(at, at + 256),
  );
  if (!match?.[2]) return undefined;
  const negated = match[1] !== '';
  const body = match[2].replace(/\[:([a-z]+):\]/g, (_, name: string) =>
    Object.hasOwn(NAMED_CLASSES, name) ? (NAMED_CLASSES[name] ?? '') : '',
  );
  const ranges = [...body.matchAll(/\\?(.)(?:-\\?(.))?/g)];
  const accepts = (char: string): boolean =>
    ranges.some(([, low = '', high = low]) => low <= char && char <= high) !== negated;
  return [{ kind: 'char', accepts, wild: negated }, at + match[0].length];
}

/** Reads `{a,b}`, `{1..9}` or an extglob such as `+(a|b)`. */
function readGroup(pattern: string, at: number, depth: number): [Token, number] | undefined {
  const char = pattern.charAt(at);
  const braces = char === '{';
  if (depth >= MAX_GROUP_DEPTH) return undefined;
  if (!braces && !('?*+@!'.includes(char) && pattern[at + 1] === '(')) return undefined;

  const [open, separator, close] = braces ? '{,}' : '(|)';
  const parts: string[] = [];
  let start = at + (braces ? 1 : 2);
  for (let i = start, level = 0; i < pattern.length; i++) {
    if (pattern[i] === '\\') i++;
    else if (pattern[i] === open) level++;
    else if (pattern[i] === close && level > 0) level--;
    else if (level === 0 && (pattern[i] === separator || pattern[i] === close)) {
      parts.push(pattern.slice(start, i));
      start = i + 1;
      if (pattern[i] === separator) continue;
      const texts = braces && parts.length === 1 ? expandRange(parts.join('')) : parts;
      if (texts === undefined) return undefined;
      const choices = texts.map((text) => tokenize(text, depth + 1));
      return [{ kind: 'group', operator: braces ? '@' : char, choices }, start];
    }
  }
  return undefined;
}

function expandRange(range: string): string[] | undefined {
  if (/^[a-z]\.\.[a-z]$/i.test(range)) return [`[${range.replace('..', '-')}]`];
  const [, first, last] = /^(\d{1,3})\.\.(\d{1,3})$/.exec(range) ?? [];
  if (first === undefined || last === undefined) return undefined;
  const width = first.startsWith('0') ? first.length : 0;
  return Array.from({ length: Math.abs(+last - +first) + 1 }, (_, i) =>
    String(Math.min(+first, +last) + i).padStart(width, '0'),
  );
}

/** Follows all the places that a pattern can have reached in one path at once. */
class Search {
  private readonly path: string;
  private readonly dot: boolean;
  private groups: Map<Token, Map<number, number[]>> | undefined;

  constructor(path: string, dot: boolean) {
    this.path = path;
    this.dot = dot;
  }

  ends(tokens: readonly Token[], start: number): number[] {
    let places = [start];
    for (const token of tokens) {
      if (places.length === 0) break;
      const next = new Set<number>();
      for (const place of places) this.step(token, place, next);
      places = [...next];
    }
    return places;
  }

  private step(token: Token, at: number, next: Set<number>): void {
    const { path } = this;
    if (token.kind === 'text') {
      if (path.startsWith(token.text, at)) next.add(at + token.text.length);
    } else if (token.kind === 'char') {
      const blocked = at === path.length || path[at] === '/' || (token.wild && this.hidden(at));
      if (!blocked && token.accepts(path.charAt(at))) next.add(at + 1);
    } else if (token.kind === 'group') {
      for (const end of this.groupEnds(token, at)) next.add(end);
    } else if (token.kind === 'star') {
      if (this.hidden(at)) return;
      // A place that is already there has brought all that follow it.
      for (let end = at; !next.has(end); end++) {
        next.add(end);
        if (end === path.length || path[end] === '/') break;
      }
    } else {
      for (let end = at; !next.has(end);) {
        if (token.kind === 'folders') next.add(end);
        if (this.hidden(end)) break;
        end = path.indexOf('/', end) + 1;
        if (end > 0) continue;
        if (token.kind === 'rest') next.add(path.length);
        break;
      }
    }
  }

  private groupEnds(group: Token & { kind: 'group' }, at: number): number[] {
    this.groups ??= new Map();
    const known = this.groups.get(group) ?? new Map<number, number[]>();
    this.groups.set(group, known);
    const once = (from: number): number[] => {
      const ends = known.get(from) ?? group.choices.flatMap((choice) => this.ends(choice, from));
      known.set(from, ends);
      return ends;
    };

    const { operator } = group;
    const ends = new Set(once(at));
    if (operator === '!') return this.ends([{ kind: 'star' }], at).filter((end) => !ends.has(end));
    if (operator === '*' || operator === '+') {
      for (const end of ends) for (const further of once(end)) ends.add(further);
    }
    if (operator === '*' || operator === '?') ends.add(at);
    return [...ends];
  }

  private hidden(at: number): boolean {
    return !this.dot && this.path[at] === '.' && (at === 0 || this.path[at - 1] === '/');
  }
}
