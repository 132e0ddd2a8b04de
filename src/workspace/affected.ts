// Compares two targets by the changes that make `nx affected` select them.
import type { Meter } from '../files/budget';
import { compileGlob } from '../files/glob';
import { type Json, type JsonObject, member } from '../jsonc/value';
import { ALWAYS_HASHED, expandInputs, inDependencies } from './inputs';

const PROJECT = '{projectRoot}';
const WORKSPACE = '{workspaceRoot}';
const WHOLE_PROJECT = [`${PROJECT}/**/*`, `${PROJECT}/**`];

/** The first of `inputs` whose change would not select a target that has `others`. */
export function firstUncovered(
  inputs: readonly Json[],
  others: readonly Json[],
  named: JsonObject,
  meter: Meter,
): string | undefined {
  const [wanted, given] = [filesOf(inputs, named), filesOf(others, named)];
  const isShared = (glob: string): boolean => glob.startsWith(WORKSPACE);
  const own = uncoveredIn(wanted.own, given.own, meter);
  const upstream = uncoveredIn(
    wanted.upstream,
    [...given.upstream, ...given.own.filter(isShared)],
    meter,
  );
  const elsewhere = wanted.elsewhere.find((entry) => !given.elsewhere.includes(entry));
  return own ?? (upstream && `^${upstream}`) ?? elsewhere;
}

interface Files {
  readonly own: string[];
  readonly upstream: string[];
  /** The entries that name other projects, as JSON. */
  readonly elsewhere: string[];
}

function filesOf(inputs: readonly Json[], named: JsonObject): Files {
  const entries = expandInputs(inputs, named);
  const globsOf = (some: readonly Json[]): string[] =>
    some.flatMap((entry) => {
      const glob = member(entry, 'fileset') ?? member(entry, 'json') ?? entry;
      return typeof glob === 'string' && /^!?\{/.test(glob) ? glob : [];
    });
  const upstream = entries.flatMap((entry) => inDependencies(entry) ?? []);
  const own = entries.filter((entry) => inDependencies(entry) === undefined);
  return {
    own: globsOf(own),
    upstream: globsOf(expandInputs(upstream, named)),
    elsewhere: own.flatMap((entry) => (member(entry, 'projects') ? JSON.stringify(entry) : [])),
  };
}

function uncoveredIn(
  wanted: readonly string[],
  given: readonly string[],
  meter: Meter,
): string | undefined {
  const leftOut = given.find((glob) => glob.startsWith(`!${PROJECT}`) && !wanted.includes(glob));
  const hasProject = given.some((glob) => WHOLE_PROJECT.includes(glob));
  // Braces mean something else in a glob.
  const pathOf = (glob: string): string => glob.replace(/^\{(\w+)\}/, '$1');
  const matchers = given
    .filter((glob) => !glob.startsWith('!'))
    .map((glob) => compileGlob(pathOf(glob), { dot: true, meter }));
  for (const glob of wanted) {
    if (WHOLE_PROJECT.includes(glob) && hasProject && leftOut) return leftOut.slice(1);
    const isCovered =
      glob.startsWith('!') ||
      ALWAYS_HASHED.test(glob) ||
      given.includes(glob) ||
      (hasProject && glob.startsWith(PROJECT)) ||
      matchers.some((matches) => matches(pathOf(glob)));
    if (!isCovered) return glob;
  }
  return undefined;
}
