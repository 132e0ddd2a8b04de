import { type Json, member, sameValue, stringsOf } from '../jsonc/value';
import { cached } from './cached';
import { type NxVersion, SINCE, surelyHas } from './nx-version';
import { hasTarget } from './project';
import type { ProjectsByName } from './select';

/** What a `dependsOn` entry means. */
export interface Edge {
  readonly target: string;
  /** Whose target it is: the project's own, its dependencies', or that of the selected projects. */
  readonly of: 'self' | 'dependencies' | readonly string[];
  readonly forward: boolean;
}

/** Reads and spells edges for one workspace, since `a:b` depends on the names of its projects. */
export class Edges {
  private readonly projects: ProjectsByName;
  private readonly nx: NxVersion;
  private readonly known = new Map<Json, Edge>();
  private readonly keys = new Map<Json, string>();
  private readonly destinations = new Map<Json, string>();

  constructor(projects: ProjectsByName, nx: NxVersion) {
    this.projects = projects;
    this.nx = nx;
  }

  read(entry: Json): Edge {
    let edge = this.known.get(entry);
    if (edge === undefined) {
      edge = typeof entry === 'string' ? this.readString(entry) : readObject(entry);
      this.known.set(entry, edge);
    }
    return edge;
  }

  /** The project's own target that Nx takes the entry for. */
  local(entry: Json): string | undefined {
    const { target, of } = this.read(entry);
    return of === 'self' ? target : undefined;
  }

  /** Like `local`, but also for a string that Nx misreads as a target that no project has. */
  intendedLocal(entry: Json): string | undefined {
    const { target, of } = this.read(entry);
    if (typeof entry !== 'string' || typeof of === 'string') return this.local(entry);
    const project = this.projects.get(of[0] ?? '');
    return project && hasTarget(project, target) ? undefined : entry;
  }

  /** An entry for the project's own `target` that no release of Nx misreads. */
  spell(target: string, forward = false): Json {
    if (forward) return { target, params: 'forward' };
    const colon = target.indexOf(':');
    return colon > 0 && this.projects.has(target.slice(0, colon)) ? { target } : target;
  }

  /** Equal for entries that mean the same. */
  key(entry: Json): string {
    return cached(this.keys, entry, () => {
      const { target, of, forward } = this.read(entry);
      const fatal = isOldSpelling(entry) && surelyHas(this.nx, SINCE.noProjectsSelf);
      const extras = [member(entry, 'inputs'), member(entry, 'waitFor')];
      const forwardsOptions = member(entry, 'options') === 'forward';
      return JSON.stringify([target, of, forward, forwardsOptions, fatal, ...extras]);
    });
  }

  /** Equal for entries that lead to the same tasks, whatever they pass on. */
  destination(entry: Json): string {
    return cached(this.destinations, entry, () => {
      const { target, of } = this.read(entry);
      return JSON.stringify([target, of]);
    });
  }

  /** Whether `list` has an entry that means the same. Stricter than `covers`. */
  includes(list: readonly Json[], entry: Json): boolean {
    return list.includes(entry) || list.some((other) => this.key(other) === this.key(entry));
  }

  /** Whether `list` waits for what `entry` does, and forwards if `entry` does. */
  covers(list: readonly Json[], entry: Json): boolean {
    const wanted = this.read(entry);
    return list.some((other) => {
      const { target, of, forward } = this.read(other);
      return target === wanted.target && sameValue(of, wanted.of) && (forward || !wanted.forward);
    });
  }

  private readString(entry: string): Edge {
    if (entry.startsWith('^'))
      return { target: entry.slice(1), of: 'dependencies', forward: false };
    const colon = entry.indexOf(':');
    const project = colon > 0 ? this.projects.get(entry.slice(0, colon)) : undefined;
    const target = entry.slice(colon + 1);
    return project && (!surelyHas(this.nx, SINCE.ownTargetFirst) || hasTarget(project, target))
      ? { target, of: [project.name], forward: false }
      : { target: entry, of: 'self', forward: false };
  }
}

/** `"projects": "self"` and `"projects": "dependencies"`. */
export function isOldSpelling(entry: Json): boolean {
  const projects = member(entry, 'projects');
  return projects === 'self' || projects === 'dependencies';
}

function readObject(entry: Json): Edge {
  const target = member(entry, 'target');
  const projects = member(entry, 'projects') ?? 'self';
  const ofDependencies =
    projects === 'dependencies' || (projects === 'self' && member(entry, 'dependencies') === true);
  const selected = typeof projects === 'string' ? [projects] : stringsOf(projects);
  // Only with a `!` among them does the order of patterns mean anything.
  if (!selected.some((pattern) => pattern.startsWith('!'))) selected.sort();
  return {
    target: typeof target === 'string' ? target : '',
    of: ofDependencies ? 'dependencies' : projects === 'self' ? 'self' : selected,
    forward: member(entry, 'params') === 'forward',
  };
}

/** An entry as a person would write it in a sentence. */
export function describeEdge(entry: Json): string {
  if (typeof entry === 'string') return entry;
  const { target, of } = readObject(entry);
  return of === 'self' ? target : of === 'dependencies' ? `^${target}` : `${of.join()}:${target}`;
}
