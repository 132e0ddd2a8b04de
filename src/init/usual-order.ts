import type { MatchBudget } from '../files/budget';
import { compileGlob, isGlob } from '../files/glob';
import type { ProjectTasks, Task } from './inventory';

/** A minority may lack an edge that counts as usual: up to this many targets, or a third of all. */
const FEW = 3;

/** What one entry of a list counts against the pattern budget, which bounds long lists too. */
const STEPS_PER_ENTRY = 5;

interface Instance {
  readonly owner: ProjectTasks;
  readonly task: Task;
}

/** The name in an entry such as `build` or `^build`. */
export function nameIn(entry: string): string {
  return entry.replace(/^\^/, '');
}

/** What most targets of each name wait for. An entry is a name, with a `^` where it is upstream. */
export class UsualOrder {
  private readonly instances = new Map<string, Instance[]>();
  private readonly usual = new Map<string, string[]>();
  private readonly waits = new Map<Task, Set<string>>();
  private readonly matches = new Map<string, string[]>();
  private readonly budget: MatchBudget;

  constructor(projects: readonly ProjectTasks[], budget: MatchBudget) {
    this.budget = budget;
    for (const owner of projects) {
      for (const task of owner.tasks.values()) {
        const known = this.instances.get(task.name);
        if (known) known.push({ owner, task });
        else this.instances.set(task.name, [{ owner, task }]);
      }
    }
  }

  names(): string[] {
    return [...this.instances.keys()].sort();
  }

  tasksOf(name: string): Task[] {
    return this.instancesOf(name).map(({ task }) => task);
  }

  /** How many targets of this name list the entry. `codegen` counts only in a project that has one. */
  count(name: string, entry: string): number {
    return this.instancesOf(name).filter(
      ({ owner, task }) => applies(entry, owner) && this.listedBy(task).includes(entry),
    ).length;
  }

  /** The entries that at least one target of this name lists. */
  listedByAny(name: string): string[] {
    return [...new Set(this.tasksOf(name).flatMap((task) => this.listedBy(task)))];
  }

  /** The entries that most targets of this name list. One project alone is not "most" of several. */
  entriesOf(name: string): string[] {
    let found = this.usual.get(name);
    if (found === undefined) {
      const tasks = this.tasksOf(name);
      found = this.listedByAny(name).filter((entry) => {
        const count = this.count(name, entry);
        const lacking = this.instancesOf(name).filter(
          ({ owner, task }) => applies(entry, owner) && !this.listedBy(task).includes(entry),
        );
        const isShared = count > 1 || tasks.every((task) => this.listedBy(task).includes(entry));
        return count > 0 && isShared && areFew(lacking.length, count);
      });
      this.usual.set(name, found);
    }
    return found;
  }

  /** The targets of this name that don't wait for the entry, directly or through others. */
  lacking(name: string, entry: string): Instance[] {
    return this.instancesOf(name).filter(
      (one) => applies(entry, one.owner) && !this.waitsOf(one).has(entry),
    );
  }

  /** Whether the targets of this name wait for the entry. A few may have drifted and lack it. */
  holds(name: string, entry: string): boolean {
    const lacking = this.lacking(name, entry);
    // A plugin leaves an edge out on purpose: a library's type check needs its build, an app's not.
    const isMeant = ({ task }: Instance): boolean =>
      task.does === 'unseen' || (task.hasInferredEdges && entry !== `^${name}`);
    const having = this.instancesOf(name).filter((one) => this.waitsOf(one).has(entry));
    return !lacking.some(isMeant) && areFew(lacking.length, having.length);
  }

  /** The names that a pattern in an edge stands for. */
  matching(glob: string, file: string): string[] {
    let names = this.matches.get(glob);
    names ??= this.names().filter(compileGlob(glob, { meter: this.budget.meterFor(file) }));
    this.matches.set(glob, names);
    return names;
  }

  private instancesOf(name: string): readonly Instance[] {
    return this.instances.get(name) ?? [];
  }

  /** Edges to named projects are left out, since they say nothing about other projects. */
  private listedBy({ name, edges, file }: Task): string[] {
    return edges.flatMap(({ target, of }) => {
      if (typeof of !== 'string') return [];
      const names = isGlob(target) ? this.matching(target, file) : [target];
      this.budget.meterFor(file)(names.length * STEPS_PER_ENTRY);
      return of === 'self' ? names.filter((one) => one !== name) : names.map((one) => `^${one}`);
    });
  }

  /** What `^build` brings with it: `^codegen`, where most builds wait for their own `codegen`. */
  private behind(upstream: string): string[] {
    const own = this.entriesOf(nameIn(upstream)).filter((entry) => !entry.startsWith('^'));
    return own.map((name) => `^${name}`);
  }

  private waitsOf({ owner, task }: Instance): Set<string> {
    let found = this.waits.get(task);
    if (found === undefined) {
      found = new Set(this.listedBy(task));
      for (const entry of found) {
        const own = owner.tasks.get(entry);
        const behind = entry.startsWith('^') ? this.behind(entry) : own && this.listedBy(own);
        for (const next of behind ?? []) found.add(next);
      }
      this.waits.set(task, found);
    }
    return found;
  }
}

/** Nx drops an edge to a target that the project lacks, so there it is not missed. */
function applies(entry: string, { tasks }: ProjectTasks): boolean {
  return entry.startsWith('^') || tasks.has(entry);
}

function areFew(lacking: number, having: number): boolean {
  return lacking === 0 || (lacking < having && (lacking <= FEW || lacking * 2 <= having));
}
