// A target lacks an edge that its default has, or most targets of its name, or the checks beside it.
import { type Json, member, valueAt } from '../../jsonc/value';
import { dependsOnOf, type Layer } from '../../workspace/layer';
import type { Project } from '../../workspace/project';
import type { AuditContext, AuditedTask } from '../context';
import { isAliased, namesOtherProjects, skippedDependencies, wouldCycle } from '../dependencies';
import { exportsOnlySource } from '../entry-points';
import { groupBy, remembered } from '../lists';
import type { Evidence, MissingEdge } from '../missing-edge';
import { CHECKS, workOf } from '../work';

const FEWEST_NAMESAKES = 2;
const MOST = 2 / 3;
/** More than people write, and a bound on the searches for one task. */
const MOST_CANDIDATES = 10;

const byOwnList: Evidence = (names, edge) =>
  `has a list of its own, which drops the \`${edge}\` of the default ${names}.`;
const byOtherKey: Evidence = (names, edge) =>
  `lacks the \`${edge}\` of the default for its name, since Nx applies the default ${names} instead.`;
const byNamesakes: Evidence = (_, edge) =>
  `lacks the \`${edge}\` that most targets of its name have.`;
const byChecks: Evidence = (names, edge) =>
  `lacks the \`${edge}\` that ${names} in the same project has.`;

type Candidate = Omit<MissingEdge, 'id' | 'task'>;

export function oddOnesOut(context: AuditContext, tasks: ReadonlySet<AuditedTask>): MissingEdge[] {
  const ofChecks = remembered((project: Project) => edgesOfChecks(context, project));
  const isMissed = missTester(context);
  return groupBy(context.judged, ({ name }) => name).flatMap((namesakes) => {
    const usual = edgesOfMost(context, namesakes).slice(0, MOST_CANDIDATES);
    return namesakes.flatMap((task): MissingEdge[] => {
      // An empty list says that the target needs nothing.
      if (!tasks.has(task) || task.target.dependsOn?.length === 0) return [];
      const has = new Set(plainEdges(context, task.dependsOn));
      const beside =
        task.work === 'test' || task.work === 'typecheck' ? ofChecks(task.project) : [];
      const found = [
        ...edgesOfDefault(context, task),
        ...(task.hasPluginsList ? [] : usual),
        ...beside,
      ]
        .filter(({ edge }) => !has.has(edge))
        .slice(0, MOST_CANDIDATES)
        .find(({ edge }) => isMissed(task, edge));
      return found ? [{ id: 'odd-one-out', task, ...found }] : [];
    });
  });
}

/** The edges to what makes files, as `x` or `^x`. Waiting for a check is a matter of taste. */
function plainEdges({ edges }: AuditContext, list: readonly Json[]): string[] {
  return list.flatMap((entry) => {
    const { target, of } = edges.read(entry);
    const work = workOf(target, '');
    if (typeof of !== 'string' || (work !== 'build' && work !== 'generate')) return [];
    return of === 'self' ? target : `^${target}`;
  });
}

function listsOf(layers: readonly Layer[]): Json[] {
  return layers.flatMap(({ config }) => dependsOnOf(config) ?? []);
}

function edgesOfDefault(context: AuditContext, { name, target }: AuditedTask): Candidate[] {
  const { key = name, own } = target;
  const hasOwnList = own.some(({ config }) => dependsOnOf(config));
  if (!hasOwnList && key === name) return [];
  const layers = context.workspace.defaults.entries(name).filter(({ config }) => !config['filter']);
  const evidence = hasOwnList ? byOwnList : byOtherKey;
  const names = [hasOwnList ? name : key];
  return plainEdges(context, listsOf(layers)).map((edge) => ({ edge, names, evidence }));
}

/** An edge to the project's own target is counted among the projects that have that target. */
function edgesOfMost(context: AuditContext, namesakes: readonly AuditedTask[]): Candidate[] {
  const edges = namesakes.flatMap(({ dependsOn }) => [...new Set(plainEdges(context, dependsOn))]);
  return groupBy(edges, (edge) => edge).flatMap(({ 0: edge, length }) => {
    if (length < FEWEST_NAMESAKES) return [];
    const able = namesakes.filter(
      ({ project }) => edge.startsWith('^') || context.tasksOf(project).has(edge),
    );
    return length >= able.length * MOST ? { edge, names: [], evidence: byNamesakes } : [];
  });
}

/** Only an edge of a default shows a rule. One in a project's list shows what that one check needs. */
function edgesOfChecks(context: AuditContext, project: Project): Candidate[] {
  if (context.dependenciesOf(project).every((other) => isAliased(context, other))) return [];
  return [...context.tasksOf(project).values()]
    .filter(({ work, isJudged }) => isJudged && CHECKS.includes(work))
    .flatMap(({ name, target }) =>
      plainEdges(context, listsOf(target.defaults))
        .filter((edge) => edge.startsWith('^'))
        .map((edge) => ({ edge, names: [name], evidence: byChecks })),
    )
    .slice(0, MOST_CANDIDATES);
}

/** Tells whether the edge would make the task wait for something new, and close no cycle. */
function missTester(context: AuditContext): (task: AuditedTask, edge: string) => boolean {
  const taskIn = (project: Project, name: string): AuditedTask[] => {
    const task = context.tasksOf(project).get(name);
    return task && !task.isGuess ? [task] : [];
  };
  const inDependency = (project: Project, name: string): AuditedTask[] =>
    exportsOnlySource(project) ? [] : taskIn(project, name);
  const someLibraryHas = remembered((name: string) =>
    [...context.projects.values()].some(
      (one) => one.root !== '' && !isApplication(one) && inDependency(one, name).length > 0,
    ),
  );
  return (task, edge) => {
    const { target, of } = context.edges.read(edge);
    if (of !== 'self' && hasUnseenImports(context, task)) return someLibraryHas(target);
    const earlier =
      of === 'self'
        ? taskIn(task.project, target)
        : skippedDependencies(context, task).flatMap((one) => inDependency(one, target));
    if (earlier.length === 0 || earlier.some((one) => wouldCycle(context, task, one))) return false;
    return of !== 'self' || !context.waitsFor(task, (one) => one === earlier[0]);
  };
}

/** Only Nx sees imports, but an application's build that stands alone probably uses a library. */
function hasUnseenImports(context: AuditContext, task: AuditedTask): boolean {
  const { project, work } = task;
  return (
    context.graph === undefined &&
    work === 'build' &&
    isApplication(project) &&
    context.dependenciesOf(project).length === 0 &&
    !namesOtherProjects(context, task) &&
    context.waitsFor(task, (one) => one.project !== project || namesOtherProjects(context, one)) ===
      false
  );
}

function isApplication({ manifests }: Project): boolean {
  return manifests.some(
    ({ document: { value } }) =>
      (member(value, 'projectType') ?? valueAt(value, ['nx', 'projectType'])) === 'application',
  );
}
