// Checks Nx's own task graph against the requirements.
import { compileGlob, isGlob } from '../../files/glob';
import type { Json } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import type { GraphProject, GraphTarget } from '../../workspace/graph';
import { NOOP } from '../../workspace/layer';
import { type DraftFinding, draftOnProject, draftOnTarget, listEdges } from '../draft-finding';
import { isGenerated, isHook, type TargetRequirement } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import { placeOf } from './places';
import type { Tasks } from './tasks';

/** The project's targets that do not wait for all that the lifecycle puts before them. */
export function findDisorder(
  context: RuleContext,
  tasks: Tasks,
  project: GraphProject,
): DraftFinding[] {
  const missing = missingStubs(context, tasks, project);
  if (missing.length > 0) {
    const text = `is known only to a plugin, so it has no stubs (${listNames(missing, 3)}) and Nx leaves its targets out of the order. Give it a project.json with its \`name\` and write the wiring again, or add it to \`exclude\`.`;
    return [draftOnProject('unwired-project', placeOf(context, project), project, text)];
  }
  return project.targets.flatMap((target) => {
    const requirement = context.requirements.get(target.name);
    const gathers = context.gathering.has(target.name) && (target.executor ?? NOOP) === NOOP;
    if (requirement === undefined || gathers) return [];
    if (tasks.isLeftAlone(project, target.name)) return [];
    const text = whyOutOfOrder(context, tasks, project, target, requirement);
    if (text === undefined) return [];
    const id = isGenerated(requirement) ? 'unwired-target' : 'lost-edge';
    return draftOnTarget(id, placeOf(context, project, target.name), project, target.name, text);
  });
}

function missingStubs(
  { lifecycle, requirements }: RuleContext,
  tasks: Tasks,
  project: GraphProject,
): string[] {
  // In the direct wiring a `^` edge passes through a project that has nothing to run in the stage.
  const matters = ({ stage }: TargetRequirement): boolean =>
    lifecycle.wiring === 'chain' ||
    project.targets.some(({ name }) => requirements.get(name)?.stage === stage);
  return requirements.all
    .filter((one) => isGenerated(one) && !tasks.target(project, one.name) && matters(one))
    .map(({ name }) => name);
}

/** The wiring leaves out edges that others imply, so it is the tasks that count, not the list. */
function whyOutOfOrder(
  context: RuleContext,
  tasks: Tasks,
  project: GraphProject,
  target: GraphTarget,
  requirement: TargetRequirement,
): string | undefined {
  const { edges, requirements } = context;
  const lacking: Json[] = [];
  const dropped: GraphTarget[] = [];
  for (const need of requirement.needs) {
    const { target: name, of, forward } = edges.read(need);
    const isListed = edges.covers(target.dependsOn, need);
    // Only a direct edge hands on arguments, or keeps a server running.
    const missed = targetsMeantBy(context, tasks, project, need).filter((other) => {
      if (other === target) return false;
      if (forward && !isListed) return true;
      return other.continuous ? !tasks.waitsDirectly(target, other) : !tasks.reaches(target, other);
    });
    if (missed.length === 0) continue;
    if (!isListed) lacking.push(need);
    else if (of === 'dependencies' && requirements.has(name)) dropped.push(...missed);
  }
  if (lacking.length > 0) return whyLacking(context, target, requirement, lacking);
  if (dropped.length === 0) return undefined;
  const names = dropped.map(({ task }) => tasks.nameOf(task));
  return `does not wait for ${listNames(names, 3)}: this Nx drops the edge where it passes through a project without that target. Give the stage a \`target\`, or upgrade to Nx 21.5 or later.`;
}

function whyLacking(
  { workspace }: RuleContext,
  { name, executor = '', dependsOn }: GraphTarget,
  requirement: TargetRequirement,
  lacking: readonly Json[],
): string {
  const cause = workspace.defaults.keys().includes(executor)
    ? `the default \`${executor}\` switches off the one named \`${name}\``
    : `a plugin infers it with the executor \`${executor}\`, and Nx does not give it the edges of the default named \`${name}\``;
  const list = JSON.stringify([...dependsOn, ...lacking]);
  const remedy = isHook(requirement)
    ? "Give the hook another name, or rename the target in the plugin's options"
    : `Add \`${JSON.stringify(name)}: { "dependsOn": ${list} }\` to the project's targets`;
  return `does not wait for ${listEdges(lacking)}: ${cause}. ${remedy}.`;
}

/** The targets that an entry of the project's list would lead to, but for the excluded ones. */
function targetsMeantBy(
  { edges }: RuleContext,
  tasks: Tasks,
  start: GraphProject,
  entry: Json,
): GraphTarget[] {
  const { target: pattern, of } = edges.read(entry);
  const matches = isGlob(pattern) ? compileGlob(pattern) : undefined;
  const targetsIn = (project: GraphProject): GraphTarget[] =>
    matches
      ? project.targets.filter(({ name }) => matches(name))
      : [tasks.target(project, pattern) ?? []].flat();
  const wiredIn = (project: GraphProject): GraphTarget[] =>
    targetsIn(project).filter(({ name }) => !tasks.isLeftAlone(project, name));
  if (of === 'self') return wiredIn(start);
  if (of !== 'dependencies') return tasks.select(of).flatMap(wiredIn);

  // `^x` means each dependency's `x`, or that of its dependencies where it has none.
  const found: GraphTarget[] = [];
  const reached = new Set(start.dependencies);
  for (const name of reached) {
    const project = tasks.project(name);
    if (project === undefined || project === start || tasks.isExcluded(project)) continue;
    if (targetsIn(project).length > 0) found.push(...wiredIn(project));
    else for (const next of project.dependencies) reached.add(next);
  }
  return found;
}
