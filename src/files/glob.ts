/**
 * Globs and ignore patterns, matched in polynomial time. picomatch, minimatch and `ignore` compile
 * to backtracking regular expressions, so with them one line in a pull request can hang the check.
 */

import type { Meter } from './budget';

export type Matcher = (path: string) => boolean;

export interface GlobOptions {
  /** Whether a wildcard matches a name that starts with a dot. */
  readonly dot?: boolean;
  /** As in `.gitignore`: braces and parentheses are plain text. */
  readonly git?: boolean;
  /** Counts the work of compiling the pattern and of each match. */
  readonly meter?: Meter;
}

type Token =
  | { readonly kind: 'text'; readonly text: string }
  | {
      readonly kind: 'char';
      readonly accepts: (char: string) => boolean;
      readonly wild: boolean;
      readonly cost: number;
    }
  /** `{1..20}`, or with a `width`, `{01..20}`. */
  | { readonly kind: 'number'; readonly low: number; readonly high: number; readonly width: number }
  /** `*`, `**` followed by a slash, and `**` at the end. */
  | { readonly kind: 'star' | 'folders' | 'rest' }
  | { readonly kind: 'group'; readonly operator: string; readonly choices: readonly Token[][] };

/** Deeper groups are read as plain text, which keeps the recursion short. */
const MAX_GROUP_DEPTH = 16;
/** The longest pattern, and the longest path that can match a wildcard. */
const MAX_LENGTH = 1024;
/** Groups in a pattern, each of which costs a pass over the rest. */
const MAX_GROUPS = 32;

/** In steps of the budget, by the time that each takes. */
const COST = { compiledChar: 20, compiledBracket: 200, search: 20, token: 12, place: 4 } as const;

export const GLOB_LIMIT = `${MAX_LENGTH} characters and ${MAX_GROUPS} groups`;

/** The characters that make Nx treat a name as a pattern. */
export function isGlob(name: string): boolean {
  return /[*|{}()[]/.test(name);
}

export function compileGlob(pattern: string, options: GlobOptions = {}): Matcher {
  const { dot = false, git = false, meter = () => undefined } = options;
  if (!hasWildcard(pattern)) {
    return (path) => {
      meter(1);
      return path === pattern;
    };
  }
  const brackets = pattern.split(/[[{(]/).length;
  meter(pattern.length * COST.compiledChar + brackets * COST.compiledBracket);
  const tokens = tokenize(pattern, git ? MAX_GROUP_DEPTH : 0);
  const simple = simpleExpression(tokens, dot);
  // Most paths lack one of the pattern's fixed parts, which is much cheaper to see.
  const fixed = tokens.flatMap((token) => (token.kind === 'text' ? [token.text] : []));
  return (path) => {
    meter(1 + fixed.length * (1 + (path.length >> 3)));
    if (path.length > MAX_LENGTH || !fixed.every((text) => path.includes(text))) return false;
    if (!simple) return new Search(path, dot, meter).ends(tokens, [0]).includes(path.length);
    meter(COST.search + ((path.length * pattern.length) >> 4));
    return simple.test(path);
  };
}

/**
 * A regular expression for a pattern such as `libs/*` or `*.log`, which is several times as fast as
 * the search. With at most one `*` between two slashes, backtracking has only one way to succeed.
 */
function simpleExpression(tokens: readonly Token[], dot: boolean): RegExp | undefined {
  let source = '';
  let nameHasStar = false;
  for (const token of tokens) {
    if (token.kind === 'text') {
      source += token.text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
      if (token.text.includes('/')) nameHasStar = false;
    } else if (token.kind === 'star' && !nameHasStar) {
      const startsName = source === '' || source.endsWith('/');
      source += startsName && !dot ? '(?!\\.)[^/]*' : '[^/]*';
      nameHasStar = true;
    } else {
      return undefined;
    }
  }
  return new RegExp(`^${source}$`);
}

/** Matches what any of the patterns does. Thousands of plain paths cost no more than one. */
export function compileGlobs(patterns: readonly string[], options: GlobOptions = {}): Matcher {
  const plain = new Set(patterns);
  const matchers = patterns.filter(hasWildcard).map((pattern) => compileGlob(pattern, options));
  return (path) => {
    options.meter?.(2);
    return plain.has(path) || matchers.some((matches) => matches(path));
  };
}

/** A pattern over the limit is matched as plain text. */
export function isOverLimit(pattern: string): boolean {
  if (pattern.length <= MAX_GROUPS) return false;
  return pattern.length > MAX_LENGTH || (pattern.match(/[{(]/g)?.length ?? 0) > MAX_GROUPS;
}

function hasWildcard(pattern: string): boolean {
  return /[*?{([\\]/.test(pattern) && !isOverLimit(pattern);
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
  if (char === '?') return [{ kind: 'char', accepts: () => true, wild: true, cost: 1 }, at + 1];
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
  return [{ kind: 'char', accepts, wild: negated, cost: 2 * ranges.length }, at + match[0].length];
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
      if (braces && parts.length === 1) {
        const range = readRange(parts.join(''));
        return range && [range, start];
      }
      // A negation searches anew from each place, so one inside another would multiply.
      const inner = char === '!' ? MAX_GROUP_DEPTH : depth + 1;
      const choices = parts.map((text) => tokenize(text, inner));
      return [{ kind: 'group', operator: braces ? '@' : char, choices }, start];
    }
  }
  return undefined;
}

function readRange(range: string): Token | undefined {
  if (/^[a-z]\.\.[a-z]$/i.test(range)) return readClass(`[${range.replace('..', '-')}]`, 0)?.[0];
  const [, first, last] = /^(\d{1,3})\.\.(\d{1,3})$/.exec(range) ?? [];
  if (first === undefined || last === undefined) return undefined;
  const width = first.startsWith('0') ? first.length : 0;
  return { kind: 'number', low: Math.min(+first, +last), high: Math.max(+first, +last), width };
}

/** The work of trying a token at one place, apart from the places that it reaches. */
function costOf(token: Token, path: string): number {
  if (token.kind === 'char') return token.cost;
  if (token.kind === 'text') return 1 + (token.text.length >> 2);
  if (token.kind === 'number') return COST.search;
  return token.kind === 'rest' ? path.length : 1;
}

/** Follows all the places that a pattern can reach in one path, each at most once for a token. */
class Search {
  private readonly path: string;
  private readonly dot: boolean;
  private readonly meter: Meter;
  private readonly reached = new Map<Token, Set<number>>();

  constructor(path: string, dot: boolean, meter: Meter) {
    meter(COST.search);
    this.meter = meter;
    this.path = path;
    this.dot = dot;
  }

  ends(tokens: readonly Token[], starts: readonly number[]): readonly number[] {
    let places = starts;
    this.meter(1 + starts.length);
    for (const token of tokens) {
      if (places.length === 0) break;
      this.meter(COST.token + places.length * costOf(token, this.path));
      if (token.kind === 'text') {
        // Each place leads to at most one other, so there are no repeats to weed out.
        const { text } = token;
        places = places
          .filter((at) => this.path.startsWith(text, at))
          .map((at) => at + text.length);
        continue;
      }
      const reached = this.reached.get(token) ?? new Set();
      this.reached.set(token, reached);
      const next: number[] = [];
      const reach = (place: number): boolean => {
        this.meter(COST.place);
        if (reached.has(place)) return false;
        reached.add(place);
        next.push(place);
        return true;
      };
      if (token.kind === 'group') this.stepGroup(token, places, reach);
      else for (const place of places) this.step(token, place, reach);
      places = next;
    }
    return places;
  }

  private step(
    token: Exclude<Token, { kind: 'text' | 'group' }>,
    at: number,
    reach: (place: number) => boolean,
  ): void {
    const { path } = this;
    if (token.kind === 'char') {
      const blocked = at === path.length || path[at] === '/' || (token.wild && this.hidden(at));
      if (!blocked && token.accepts(path.charAt(at))) reach(at + 1);
    } else if (token.kind === 'number') {
      for (const length of [1, 2, 3]) {
        const number = parseInt(path.slice(at, at + length));
        const text = String(number).padStart(token.width, '0');
        const fits = token.low <= number && number <= token.high;
        if (fits && path.startsWith(text, at)) reach(at + text.length);
      }
    } else if (token.kind === 'star') {
      if (this.hidden(at)) return;
      let end = at;
      while (reach(end) && end < path.length && path[end] !== '/') end++;
    } else {
      let start = at;
      do {
        if ((token.kind === 'folders' && !reach(start)) || this.hidden(start)) return;
        start = path.indexOf('/', start) + 1;
      } while (start > 0);
      if (token.kind === 'rest') reach(path.length);
    }
  }

  private stepGroup(
    { operator, choices }: Token & { kind: 'group' },
    places: readonly number[],
    reach: (place: number) => boolean,
  ): void {
    if (operator === '!') {
      for (const place of places) {
        const search = new Search(this.path, this.dot, this.meter);
        const barred = new Set(choices.flatMap((choice) => search.ends(choice, [place])));
        for (const end of search.ends([{ kind: 'star' }], [place])) {
          if (!barred.has(end)) reach(end);
        }
      }
      return;
    }
    let starts = places;
    do {
      starts = choices.flatMap((choice) => this.ends(choice, starts)).filter(reach);
    } while (starts.length > 0 && (operator === '*' || operator === '+'));
    if (operator === '*' || operator === '?') places.forEach(reach);
  }

  private hidden(at: number): boolean {
    return !this.dot && this.path[at] === '.' && (at === 0 || this.path[at - 1] === '/');
  }
}
