// A cache hit is wrong: the hash misses the dependencies, or there are no outputs to restore.
import { isArray, type Json, member } from '../../jsonc/value';
import type { DraftFinding } from '../../plan/draft-finding';
import { expandInputs, namedInputsOf } from '../../workspace/inputs';
import { runsOwn } from '../../workspace/project';
import type { AuditContext, AuditedTask } from '../context';
import { namesOtherProjects } from '../dependencies';
import { builtFolder } from '../entry-points';
import { groupBy, listSome } from '../lists';
import { draftEntry } from '../missing-edge';

/** Where a target of these names declares no outputs, Nx caches these folders of its project. */
const HAS_USUAL_OUTPUTS = ['build', 'prepare'];
const USUAL_OUTPUTS = ['dist', 'build', 'public'];

interface Stale {
  readonly task: AuditedTask;
  readonly names: readonly string[];
}

export function staleCaches(context: AuditContext): DraftFinding[] {
  const cached = context.judged.filter(({ values }) => values['cache'] === true);
  const entries = (
    found: readonly Stale[],
    settings: readonly string[],
    say: (names: string, where: string) => string,
  ): DraftFinding[] =>
    draftEntry('stale-cache', found, (some) =>
      say(listSome(some.flatMap(({ names }) => names)), whereToAdd(some, settings)),
    );
  return [
    ...entries(
      cached.flatMap((task) => unhashedDependency(context, task)),
      ['inputs'],
      (names, where) =>
        `is cached and waits for ${names}, but its \`inputs\` name nothing of a dependency, so a change there still gives a cache hit. Add \`"^default"\` to the \`inputs\` of ${where}.`,
    ),
    ...entries(
      withoutOutputs(context, cached),
      ['inputs', 'cache'],
      (names, where) =>
        `is cached and declares no \`outputs\`, so a cache hit restores nothing for ${names}. List the files that it writes in the \`outputs\` of ${where}.`,
    ),
  ];
}

/** The project, where it has one of `settings`. A list that is new there would replace the default's. */
function whereToAdd(found: readonly Stale[], settings: readonly string[]): string {
  const isOwn = ({ task }: Stale): boolean =>
    task.target.own.some(({ config }) => settings.some((key) => config[key]));
  const places = groupBy(found, isOwn).map((alike) =>
    alike.some(isOwn)
      ? `${listSome(alike.map(({ task }) => task.name))} in the project`
      : `${listSome(alike.map(({ task }) => task.target.key ?? task.name))} in \`targetDefaults\``,
  );
  return places.join(', and of ');
}

function unhashedDependency(context: AuditContext, task: AuditedTask): Stale[] {
  const {
    project,
    values: { inputs },
  } = task;
  if (!isArray(inputs) || !namesOtherProjects(context, task)) return [];
  const dependencies = context.dependenciesOf(project);
  const expanded = expandInputs(inputs, namedInputsOf(context.workspace.nxJson, project));
  if (dependencies.length === 0 || expanded.some((input) => mayCover(input, dependencies)))
    return [];
  const names: string[] = [];
  context.waitsFor(task, (earlier) => {
    const isRead =
      earlier.work === 'build' && !earlier.isGuess && dependencies.includes(earlier.project);
    return isRead && names.push(earlier.project.name) > 0;
  });
  return names.length > 0 ? [{ task, names }] : [];
}

function mayCover(input: Json, dependencies: readonly { readonly root: string }[]): boolean {
  const path = member(input, 'fileset') ?? input;
  const keys = ['dependencies', 'projects', 'dependentTasksOutputFiles'];
  if (keys.some((key) => member(input, key))) return true;
  if (typeof path !== 'string') return false;
  if (path === '...' || path.startsWith('^')) return true;
  const fixed = /^\{workspaceRoot\}\/([^*{]*)/.exec(path)?.[1];
  return (
    fixed !== undefined &&
    dependencies.some(({ root }) => root.startsWith(fixed) || fixed.startsWith(`${root}/`))
  );
}

function withoutOutputs(context: AuditContext, cached: readonly AuditedTask[]): Stale[] {
  const readers = new Map(cached.filter(restoresNothing).map((task) => [task, new Set<string>()]));
  if (readers.size === 0) return [];
  for (const reader of context.judged) {
    for (const { target, of } of reader.dependsOn.map((entry) => context.edges.read(entry))) {
      const owners =
        of === 'self'
          ? [reader.project]
          : of === 'dependencies'
            ? context.dependenciesOf(reader.project)
            : of.flatMap((name) => context.projects.get(name) ?? []);
      for (const task of owners.flatMap((owner) => context.tasksOf(owner).get(target) ?? [])) {
        readers.get(task)?.add(reader.name);
      }
    }
  }
  return [...readers].flatMap(([task, names]) =>
    names.size > 0 ? { task, names: [...names] } : [],
  );
}

function restoresNothing({ project, name, work, values }: AuditedTask): boolean {
  // A plugin's target has the outputs that the plugin gives it.
  if (!runsOwn(project, name) || (work !== 'build' && work !== 'generate')) return false;
  if (values['outputs'] ?? member(values['options'], 'outputPath')) return false;
  if (!HAS_USUAL_OUTPUTS.includes(name)) return true;
  return !USUAL_OUTPUTS.includes(builtFolder(project, values) ?? 'dist');
}
