// Holds Nx's own task graph against the requirements.
import { compileGlob } from '../../files/glob';
import type { Json } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import type { GraphProject, GraphTarget } from '../../workspace/graph';
import { type DraftFinding, draftOnProject, draftOnTarget, listEdges } from '../draft-finding';
import { isGenerated, isHook, type TargetRequirement } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';
import { placeOf } from './places';
import type { Tasks } from './tasks';

/** `wired` holds the roots of the projects that are not excluded. */
export function findDisorder(
  context: RuleContext,
  tasks: Tasks,
  wired: ReadonlySet<string>,
  project: GraphProject,
): DraftFinding[] {
  const missing = missingStubs(context, tasks, project);
  if (missing.length > 0) {
    const text = `is known only to a plugin, so it has no stubs (${listNames(missing, 3)}) and Nx leaves its targets out of the order. Give it a project.json with its \`name\` and write the wiring again, or add it to \`exclude\`.`;
    return [draftOnProject('unwired-project', placeOf(context, project), project, text)];
  }
  return project.targets.flatMap((target) => {
    const requirement = context.requirements.get(target.name);
    if (requirement === undefined || context.gathering.has(target.name)) return [];
    const lacking = requirement.needs.filter(
      (need) => !isMet(context, tasks, project, target, need),
    );
    const text =
      lacking.length > 0
        ? whyLacking(context, target, requirement, lacking)
        : whyDropped(context, tasks, wired, project, target, requirement);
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

function isMet(
  { edges }: RuleContext,
  tasks: Tasks,
  project: GraphProject,
  target: GraphTarget,
  need: Json,
): boolean {
  const local = edges.local(need);
  if (local === undefined) return edges.covers(target.dependsOn, need);
  const matches = compileGlob(local);
  return project.targets.every(
    (other) => other === target || !matches(other.name) || tasks.reaches(target, other),
  );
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

/** Before 21.5, Nx now and then drops a `^` edge that has to pass through a project. */
function whyDropped(
  { edges, requirements }: RuleContext,
  tasks: Tasks,
  wired: ReadonlySet<string>,
  project: GraphProject,
  target: GraphTarget,
  { needs }: TargetRequirement,
): string | undefined {
  const dropped = needs.flatMap((need) => {
    const { target: name, of } = edges.read(need);
    if (of !== 'dependencies' || !requirements.has(name)) return [];
    return nearestUpstream(tasks, wired, project, name).filter(
      (one) => !tasks.reaches(target, one),
    );
  });
  if (dropped.length === 0) return undefined;
  const names = listNames(
    dropped.map(({ task }) => tasks.nameOf(task)),
    3,
  );
  return `does not wait for ${names}: this Nx drops the edge where it passes through a project without that target. Give the stage a \`target\`, or upgrade to Nx 21.5 or later.`;
}

/** The targets that `^name` means: each dependency's, or those of its dependencies where it has none. */
function nearestUpstream(
  tasks: Tasks,
  wired: ReadonlySet<string>,
  start: GraphProject,
  name: string,
): GraphTarget[] {
  const found: GraphTarget[] = [];
  const reached = new Set(start.dependencies);
  for (const projectName of reached) {
    const project = tasks.project(projectName);
    if (project === undefined || project === start || !wired.has(project.root)) continue;
    const target = tasks.target(project, name);
    if (target) found.push(target);
    else for (const next of project.dependencies) reached.add(next);
  }
  return found;
}
