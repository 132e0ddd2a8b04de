import { isArray, isObject, type Json, type JsonObject, member, stringsOf } from '../jsonc/value';
import type { Meter } from '../files/budget';
import { compileGlob, isGlob, type Matcher } from '../files/glob';
import type { Layer, Target } from './layer';
import { type MergeReleases, mergeReleasesOf } from './merge';
import type { NxVersion } from './nx-version';
import type { Project } from './project';
import { selectProjects } from './select';
import { isComment } from './validate';

/** The one key of `targetDefaults` that Nx picks for a target, and its entries that match. */
export interface AppliedKey {
  readonly key: string | undefined;
  readonly entries: readonly Layer[];
}

const NO_KEY: AppliedKey = { key: undefined, entries: [] };

/** A value of `targetDefaults`, indexed by key and glob. */
export class Defaults {
  readonly file: string;
  readonly value: JsonObject;
  /** The Nx that applies them. */
  readonly nx: NxVersion;
  readonly releases: MergeReleases;
  /** What each key makes of a stub. Most targets are stubs, and alike in every project. */
  readonly stubs = new Map<AppliedKey, Target>();
  private readonly meter: Meter;
  private readonly byKey = new Map<string, AppliedKey>();
  /** Longest first. */
  private readonly globs: readonly (readonly [string, Matcher])[];
  private readonly globsByName = new Map<string, string[]>();

  constructor(file: string, value: JsonObject, nx: NxVersion, meter: Meter) {
    this.file = file;
    this.nx = nx;
    this.releases = mergeReleasesOf(nx);
    this.meter = meter;
    this.value = value;
    for (const [key, entries] of Object.entries(value)) {
      if (!isComment(key)) this.byKey.set(key, { key, entries: layersOf(file, key, entries) });
    }
    this.globs = [...this.byKey.keys()]
      .filter(isGlob)
      .sort((a, b) => b.length - a.length)
      .map((key) => [key, compileGlob(key, { meter })]);
  }

  /** The same object where nothing has changed. */
  with(value: JsonObject, file = this.file): Defaults {
    return value === this.value ? this : new Defaults(file, value, this.nx, this.meter);
  }

  keys(): string[] {
    return [...this.byKey.keys()];
  }

  /** A plain default is a list of one entry. */
  entries(key: string): readonly Layer[] {
    return this.byKey.get(key)?.entries ?? [];
  }

  /** The glob keys that match a target's name, in the order that Nx tries them. */
  globsFor(name: string): readonly string[] {
    let keys = this.globsByName.get(name);
    if (keys === undefined) {
      keys = this.globs.filter(([, matches]) => matches(name)).map(([key]) => key);
      this.globsByName.set(name, keys);
    }
    return keys;
  }

  /** The executor's key, else the name's, else a glob: the first with an entry that matches. */
  choose(project: Project, name: string, executor: string | undefined): AppliedKey {
    let applied =
      this.matching(executor ?? name, project, executor) ?? this.matching(name, project, executor);
    if (applied) return applied;
    for (const key of this.globsFor(name)) applied ??= this.matching(key, project, executor);
    return applied ?? NO_KEY;
  }

  /** A key without filters gives the same object every time. */
  private matching(
    key: string,
    project: Project,
    executor: string | undefined,
  ): AppliedKey | undefined {
    const whole = this.byKey.get(key);
    if (!whole?.entries.some(hasFilter)) return whole?.entries.length ? whole : undefined;
    const entries = whole.entries.filter(({ config }) =>
      passes(config['filter'], project, executor, this.meter),
    );
    return entries.length > 0 ? { key, entries } : undefined;
  }
}

function hasFilter({ config }: Layer): boolean {
  return Boolean(config['filter']);
}

function layersOf(file: string, key: string, value: Json): Layer[] {
  const at = ['targetDefaults', key];
  if (!isArray(value)) return isObject(value) ? [{ file, at, config: value }] : [];
  return value.filter(isObject).map((config, index) => ({ file, at: [...at, index], config }));
}

function passes(
  filter: Json | undefined,
  project: Project,
  executor: string | undefined,
  meter: Meter,
): boolean {
  if (!filter) return true;
  // Only what a plugin infers comes from a plugin, and no file shows that.
  if (member(filter, 'plugin')) return false;
  const wanted = member(filter, 'executor');
  if (wanted && wanted !== executor) return false;
  const projects = member(filter, 'projects');
  if (!projects) return true;
  return selectProjects(stringsOf(projects), new Map([[project.name, project]]), meter).length > 0;
}
