// An entry of a list leads to no task. Nx drops such an entry without a word.
import { compileGlob, isGlob } from '../../files/glob';
import type { Json } from '../../jsonc/value';
import { suggestNearest } from '../../lifecycle/names';
import type { DraftFinding } from '../../plan/draft-finding';
import { describeEdge } from '../../workspace/edge';
import { dependsOnOf, isEdge, type Layer, SPREAD } from '../../workspace/layer';
import { hasUnknownPlugin, mayBeInferred } from '../../workspace/plugins';
import { hasTarget, type Project, targetNames } from '../../workspace/project';
import { selectProjects } from '../../workspace/select';
import { readsAngularJson } from '../../workspace/workspace';
import type { AuditContext } from '../context';
import { groupBy } from '../lists';
import { stageFinder } from '../missing-edge';

const MOST_COMPARED = 200;
const STEPS_PER_COMPARISON = 20;

export function danglingEdges(context: AuditContext): DraftFinding[] {
  const { workspace, graph, projects, judged } = context;
  // Without Nx's answer, these could bring any project and any target.
  if (!graph && (hasUnknownPlugin(workspace.nxJson) || readsAngularJson(workspace))) return [];
  const whyDangling = explainer(context);

  const own = [...projects.values()].flatMap((project) =>
    project.manifests.flatMap(({ tuned }) =>
      tuned.flatMap(([name, layer]) =>
        judge(layer, name, (entry) => whyDangling(entry, project, layer), project),
      ),
    ),
  );
  // A default may name what only some projects have, and one that no target takes does no harm.
  const taken = judged.flatMap((task) => task.target.defaults.map((layer) => ({ layer, task })));
  const inDefaults = groupBy(taken, ({ layer }) => layer).flatMap((uses) => {
    const [{ layer, task }] = uses;
    return judge(layer, task.name, (entry) => whyDangling(entry, undefined, layer));
  });
  return [...inDefaults, ...own];
}

function judge(
  { file, at, config }: Layer,
  target: string,
  whyDangling: (entry: Json) => string | undefined,
  project?: Project,
): DraftFinding[] {
  return (dependsOnOf(config) ?? []).flatMap((entry, index): DraftFinding[] => {
    const why = entry !== SPREAD && isEdge(entry) ? whyDangling(entry) : undefined;
    if (why === undefined) return [];
    const edge = `\`${describeEdge(entry) || '""'}\``;
    const rest = `leads to no task, and Nx skips it: ${why} Correct the entry, or remove it.`;
    const whose = project ? `\`${project.name}:${target}\`` : `the default \`${String(at[1])}\``;
    const [message, cause] = [`${edge} in the list of ${whose} ${rest}`, `${edge} ${rest}`];
    const place = { file, at: [...at, 'dependsOn', index] };
    return [{ id: 'dangling-edge', ...place, project: project?.name, target, message, cause }];
  });
}

/** Gives the reason why an entry leads to no task, in a project's list or else in a default. */
function explainer(
  context: AuditContext,
): (entry: Json, project: Project | undefined, layer: Layer) => string | undefined {
  const { workspace, graph, projects, edges } = context;
  const stageOf = stageFinder(context);
  const allNames = new Set([...projects.values()].flatMap(namesOf));
  const everyName = [...allNames];
  return (entry, project, { file }) => {
    const { target, of } = edges.read(entry);
    if (!graph && mayBeInferred(workspace.nxJson, target)) return undefined;
    const meter = workspace.budget.meterFor(file);
    const matches = isGlob(target) ? compileGlob(target, { meter }) : undefined;
    const has = (one: Project): boolean =>
      matches ? namesOf(one).some(matches) : hasTarget(one, target);
    const lacks = (who: string, names: readonly string[]): string => {
      const choices = names.slice(0, MOST_COMPARED);
      meter(choices.length * STEPS_PER_COMPARISON);
      return `${who} \`${target}\`.${suggestNearest(target, choices, 2)}`;
    };

    if (typeof of !== 'string') {
      const selected = selectProjects(of, projects, meter);
      if (selected.some(has)) return undefined;
      const [only] = selected;
      if (only === undefined) return `no project matches \`${of.join('`, `')}\`.`;
      const who = selected.length > 1 ? 'none of its projects has' : `\`${only.name}\` has no`;
      return lacks(`${who} target`, namesOf(only));
    }
    // Generators write `^build` before anything has a build. The wiring is for the check to judge.
    if ((of === 'dependencies' && target === 'build') || stageOf(target)) return undefined;
    // A pattern is written for whatever may come to match it.
    if (matches) return undefined;
    const isOwn = of === 'self' && project !== undefined;
    if (isOwn ? has(project) : allNames.has(target)) return undefined;

    const [, owner = '', name = ''] = /^([^:]+):(.+)/.exec(of === 'self' ? target : '') ?? [];
    if (projects.has(owner)) {
      const mayExist = !graph && mayBeInferred(workspace.nxJson, name);
      return mayExist ? undefined : `\`${owner}\` has no target \`${name}\`.`;
    }
    if (allNames.has(name) && !allNames.has(target)) {
      return `there is no project \`${owner}\`, and no target \`${target}\`.`;
    }
    if (isOwn && context.dependenciesOf(project).some(has)) {
      return `only its dependencies have a target \`${target}\`. Did you mean \`^${target}\`?`;
    }
    return isOwn
      ? lacks('the project has no target', namesOf(project))
      : lacks('no project has a target', everyName);
  };
}

function namesOf(project: Project): string[] {
  return [...targetNames(project), ...(project.inferred?.keys() ?? [])];
}
