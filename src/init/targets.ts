import { isGlob } from '../files/glob';
import type { Defaults } from '../workspace/defaults';
import { dependsOnOf } from '../workspace/layer';
import type { Task } from './inventory';
import { BUILD, CHECKS_OR_PACKS, KIND_NAMES, kindOf, NEVER_BOUND } from './kinds';
import { nameIn, type UsualOrder } from './usual-order';

/** A name that people don't use everywhere has to be this common to count as part of the order. */
const COMMON = 3;

export interface Choice {
  /** The targets that are worth binding, each after those that it waits for in its project. */
  readonly targets: readonly string[];
  /** The build that new steps go around. */
  readonly build: string | undefined;
  /** The edges between them, the weightiest first, since one may rule out another. */
  readonly edges: readonly StatedEdge[];
}

export interface StatedEdge {
  readonly target: string;
  readonly entry: string;
}

export function chooseTargets(usual: UsualOrder, defaults: Defaults): Choice {
  const plain = usual.names().filter((name) => isPlainWork(name, usual.tasksOf(name)));
  // An odd project or two must not keep the build, which all else follows, out of the lifecycle.
  const buildsUpstream =
    usual.count(BUILD, `^${BUILD}`) > 0 ||
    defaults.entries(BUILD).some(({ config }) => dependsOnOf(config)?.includes(`^${BUILD}`));
  const keepsBuild = buildsUpstream && usual.tasksOf(BUILD).some(works);
  const bindable = [...new Set([...plain, ...(keepsBuild ? [BUILD] : [])])];
  const entriesOf = (name: string): string[] =>
    (onlyGathers(usual.tasksOf(name)) ? [] : usual.entriesOf(name)).filter((entry) =>
      bindable.includes(nameIn(entry)),
    );

  const targets: string[] = [];
  const seen = new Set<string>();
  const add = (name: string): void => {
    if (seen.has(name)) return;
    seen.add(name);
    const entries = entriesOf(name);
    for (const entry of entries.filter((one) => !one.startsWith('^'))) add(entry);
    targets.push(name);
    for (const entry of entries) add(nameIn(entry));
  };
  for (const name of recognised(bindable, usual)) add(name);

  const build = mainBuild(targets, usual);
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
  return { targets, build, edges };
}

/** The names that are known for a kind of work, and the checks that wait for those. */
function recognised(names: readonly string[], usual: UsualOrder): string[] {
  const count = (name: string): number => usual.tasksOf(name).length;
  const known = KIND_NAMES.flatMap((kind) => {
    const named = names.filter((name) => kindOf(name) === kind);
    const most = Math.max(...named.map(count));
    // A few `tsc` beside thirty `build` are those projects' own business.
    return named.filter((name) => name === kind || count(name) * 4 >= most);
  });
  const followers = names.filter(
    (name) =>
      CHECKS_OR_PACKS.test(name) &&
      count(name) >= COMMON &&
      usual.entriesOf(name).some((entry) => known.includes(nameIn(entry))),
  );
  return [...known, ...followers];
}

function works({ does }: Task): boolean {
  return does === 'work' || does === 'unseen';
}

function onlyGathers(tasks: readonly Task[]): boolean {
  const count = (kind: Task['does']): number => tasks.filter(({ does }) => does === kind).length;
  return count('gathers') > count('work');
}

function isPlainWork(name: string, tasks: readonly Task[]): boolean {
  if (isGlob(name) || NEVER_BOUND.test(name) || onlyGathers(tasks)) return false;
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
