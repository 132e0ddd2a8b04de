import { isObject, type Json, without } from '../jsonc/value';
import { chainOrder, type Link } from '../lifecycle/chain';
import type { Lifecycle } from '../lifecycle/lifecycle';
import { Edges, isOldSpelling } from '../workspace/edge';
import { compileGlobs } from '../files/glob';
import { joinPath } from '../files/folder';
import { mayHave, type NxVersion, SINCE } from '../workspace/nx-version';
import type { Project } from '../workspace/project';
import type { ProjectsByName } from '../workspace/select';
import type { Workspace } from '../workspace/workspace';
import type { Note } from './draft-finding';
import { type FormerWiring, readFormerWiring } from './ownership';

/** What the lifecycle asks of every target of one name. */
export interface Duty {
  readonly name: string;
  readonly role: Link['kind'] | 'bound';
  /** The link of that name, or the one that the target is bound to. */
  readonly link: Link;
  /** The entries that its `dependsOn` needs, in the order that they are written. */
  readonly needs: readonly Json[];
}

/** What every rule works from. */
export interface Wiring {
  readonly lifecycle: Lifecycle;
  readonly workspace: Workspace;
  readonly nx: NxVersion;
  readonly hasPlugins: boolean;
  readonly edges: Edges;
  /** The generated targets in order, then the bound ones. */
  readonly duties: ReadonlyMap<string, Duty>;
  readonly former: FormerWiring;
  readonly isExcluded: (project: Pick<Project, 'name' | 'root'>) => boolean;
  /** Where the rules put what they find. */
  readonly notes: Note[];
}

export function prepareWiring(lifecycle: Lifecycle, workspace: Workspace): Wiring {
  const { chain, exclude } = lifecycle;
  const { nx } = workspace;
  const edges = new Edges(byPossibleName(workspace.projects), nx);
  const duties = new Map(dutiesOf(chain, edges, nx).map((duty) => [duty.name, duty]));
  return {
    lifecycle,
    workspace,
    nx,
    hasPlugins: workspace.nxJson.plugins.length > 0,
    edges,
    duties,
    former: readFormerWiring(workspace, chain),
    isExcluded: exclusion(exclude),
    notes: [],
  };
}

function byPossibleName(projects: readonly Project[]): ProjectsByName {
  const byName = new Map(projects.map((project) => [project.name, project]));
  for (const project of projects) {
    const { otherName } = project;
    if (otherName !== undefined && !byName.has(otherName)) byName.set(otherName, project);
  }
  return byName;
}

/** Tells whether a project has one of the names, or a root that one of the globs matches. */
export function exclusion(patterns: readonly string[]): Wiring['isExcluded'] {
  const names = new Set(patterns);
  const roots = compileGlobs(
    patterns.map((pattern) => joinPath(pattern) || '.'),
    { dot: true },
  );
  return ({ name, root }) => names.has(name) || roots(root || '.');
}

export function isHook(duty: Duty | undefined): boolean {
  return duty?.role === 'start' || duty?.role === 'hook';
}

function dutiesOf(chain: readonly Link[], edges: Edges, nx: NxVersion): Duty[] {
  const before = ({ previous }: Link): Json[] =>
    previous === undefined ? [] : [edges.spell(previous)];
  const bound = (link: Link, forward: boolean): Json[] =>
    link.bound.flatMap((binding) =>
      binding.forward === forward ? [edges.spell(binding.target, forward)] : [],
    );
  const wired = chainOrder(chain);
  const own = (entry: Json): Json =>
    typeof entry === 'string' && wired.has(entry) ? edges.spell(entry) : modernSpelling(entry, nx);
  return [
    ...chain.map((link) => ({
      name: link.name,
      role: link.kind,
      link,
      // Arguments reach a task only if the first edge that reaches it forwards them.
      needs: [
        ...link.dependsOn.map(own),
        ...bound(link, true),
        ...before(link),
        ...bound(link, false),
      ],
    })),
    ...chain.flatMap((link) =>
      link.bound.map(({ target }): Duty => ({
        name: target,
        role: 'bound',
        link,
        needs: before(link),
      })),
    ),
  ];
}

function modernSpelling(entry: Json, nx: NxVersion): Json {
  if (!isObject(entry) || !isOldSpelling(entry) || !mayHave(nx, SINCE.noProjectsSelf)) return entry;
  const rest = without(entry, 'projects');
  return entry['projects'] === 'self' ? rest : { ...rest, dependencies: true };
}
