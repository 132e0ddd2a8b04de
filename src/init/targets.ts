// Chooses the targets to bind and the edges to try, before any is tried.
import { isGlob } from '../files/glob';
import type { Defaults } from '../workspace/defaults';
import { dependsOnOf } from '../workspace/layer';
import type { Task } from './inventory';
import {
  BUILD,
  checksOrPacks,
  hasSideEffects,
  KIND_NAMES,
  kindOf,
  prepares,
  readsSources,
} from './kinds';
import { nameIn, type UsualOrder } from './usual-order';

/** A name that people don't use everywhere has to be this common to count as part of the order. */
const COMMON = 3;
/** Each target and each edge costs a trial plan of the whole workspace. */
const MAX_TARGETS = 50;
const MAX_EDGES = 100;

export interface Candidates {
  /** The targets that are worth binding, each after those that it waits for in its project. */
  readonly targets: readonly string[];
  /** Those of them that read source code, and so wait for generated code. */
  readonly readers: ReadonlySet<string>;
  /** Those of them that stay bound even if the lifecycle states none of their edges. */
  readonly kept: ReadonlySet<string>;
  /** The build that new steps go around. */
  readonly build: string | undefined;
  /** The edges between them, the weightiest first, since one may rule out another. */
  readonly edges: readonly StatedEdge[];
  /** The targets that are left out only because there are too many. */
  readonly overLimit: readonly string[];
}

export interface StatedEdge {
  readonly target: string;
  readonly entry: string;
}

/** `ordered` are the names that nx.json gives an order. */
export function findCandidates(
  usual: UsualOrder,
  defaults: Defaults,
  ordered: readonly string[],
): Candidates {
  const work = usual.names().filter((name) => isWork(name, usual.tasksOf(name)));
  const plain = work.filter((name) => !hasSideEffects(name));
  // An odd project or two must not keep the build, which all else follows, out of the lifecycle.
  const buildsUpstream =
    usual.count(BUILD, `^${BUILD}`) > 0 ||
    defaults.entries(BUILD).some(({ config }) => dependsOnOf(config)?.includes(`^${BUILD}`));
  const keepsBuild = buildsUpstream && usual.tasksOf(BUILD).some(works);
  const awaitable = new Set([
    ...plain,
    ...(keepsBuild ? [BUILD] : []),
    ...ordered.filter((name) => work.includes(name)),
  ]);
  // A server is bound for what it waits for. The edges to it stay outside the lifecycle.
  const isOrderedServer = (name: string): boolean =>
    usual.tasksOf(name).some(({ does }) => does === 'keeps-running') &&
    defaults.entries(name).some(({ config }) => dependsOnOf(config)?.length);
  const inNxJson = ordered.filter((name) => awaitable.has(name) || isOrderedServer(name));

  const entriesOf = (name: string): string[] =>
    (onlyGathers(usual.tasksOf(name)) ? [] : usual.entriesOf(name)).filter((entry) =>
      awaitable.has(nameIn(entry)),
    );
  const main = withEarlierTargets(mainTargets([...awaitable], usual), entriesOf);
  const ofAKind = [...awaitable].filter(kindOf);
  const behind = workBehind(usual).filter((name) => plain.includes(name));
  const all = withEarlierTargets([...main, ...ofAKind, ...inNxJson, ...behind], entriesOf);
  const targets = all.slice(0, MAX_TARGETS);
  const readers = new Set([
    ...ofAKind,
    ...behind,
    ...targets.filter((name) => readsSources(name) && !prepares(name)),
  ]);

  const build = mainBuild(main, usual);
  // Owners expect this edge in the lifecycle, so it is tried, and missed, even where it is rare.
  const first = build !== undefined && usual.count(build, `^${build}`) > 0 ? [build] : [];
  const edges = [
    ...first.map((target) => ({ target, entry: `^${target}` })),
    ...targets.flatMap((target) =>
      entriesOf(target)
        .filter((entry) => !first.includes(target) || entry !== `^${target}`)
        .map((entry) => ({ target, entry })),
    ),
  ];
  return {
    targets,
    readers,
    kept: new Set([...readers, ...inNxJson]),
    build,
    edges: edges.slice(0, MAX_EDGES),
    overLimit: all.slice(MAX_TARGETS),
  };
}

/** `names` and all that they wait for, each after what it waits for in its own project. */
function withEarlierTargets(
  names: readonly string[],
  entriesOf: (name: string) => string[],
): string[] {
  const targets: string[] = [];
  const seen = new Set<string>();
  const add = (name: string, depth: number): void => {
    if (seen.has(name) || depth > MAX_TARGETS) return;
    seen.add(name);
    const entries = entriesOf(name);
    for (const entry of entries.filter((one) => !one.startsWith('^'))) add(entry, depth + 1);
    targets.push(name);
    for (const entry of entries) add(nameIn(entry), depth + 1);
  };
  for (const name of names) add(name, 0);
  return targets;
}

/** The common names of each kind of work, and the checks that wait for those. */
function mainTargets(names: readonly string[], usual: UsualOrder): string[] {
  const count = (name: string): number => usual.tasksOf(name).length;
  const known = KIND_NAMES.flatMap((kind) => {
    const named = names.filter((name) => kindOf(name) === kind);
    const most = Math.max(...named.map(count));
    // A few `tsc` beside thirty `build` must not become the build that steps go around.
    return named.filter((name) => name === kind || count(name) * 4 >= most);
  });
  const followers = names.filter(
    (name) =>
      checksOrPacks(name) &&
      count(name) >= COMMON &&
      usual.entriesOf(name).some((entry) => known.includes(nameIn(entry))),
  );
  return [...known, ...followers];
}

/**
 * What builds, checks and tests wait for in any project. Where `build` only copies what `bundle`
 * compiled, it is `bundle` that needs the generated code.
 */
function workBehind(usual: UsualOrder): string[] {
  const reached = new Set(usual.names().filter(kindOf));
  for (const name of reached) {
    for (const earlier of usual.listedByAny(name).map(nameIn)) {
      if (!prepares(earlier) && !hasSideEffects(earlier)) reached.add(earlier);
    }
  }
  // What a generator waits for can't also wait for the generator.
  const needed = new Set(usual.names().filter(prepares));
  for (const name of needed) {
    for (const entry of usual.listedByAny(name)) if (!entry.startsWith('^')) needed.add(entry);
  }
  return [...reached].filter((name) => !needed.has(name));
}

function works({ does }: Task): boolean {
  return does === 'work' || does === 'unseen';
}

function onlyGathers(tasks: readonly Task[]): boolean {
  const count = (kind: Task['does']): number => tasks.filter(({ does }) => does === kind).length;
  return count('gathers') > count('work');
}

/** Whether the targets of this name run something that ends by itself. */
function isWork(name: string, tasks: readonly Task[]): boolean {
  if (isGlob(name) || onlyGathers(tasks) || tasks.some(({ splitFrom }) => splitFrom)) return false;
  return tasks.some(works) && !tasks.some(({ does }) => does === 'keeps-running');
}

/** One that waits for its dependencies comes first, and then the one named `build`. */
function mainBuild(targets: readonly string[], usual: UsualOrder): string | undefined {
  const weight = (name: string): number =>
    (usual.count(name, `^${name}`) > 0 ? 2 : 0) + Number(name === BUILD);
  return targets
    .filter((name) => kindOf(name) === BUILD && !onlyGathers(usual.tasksOf(name)))
    .sort((a, b) => weight(b) - weight(a))[0];
}
