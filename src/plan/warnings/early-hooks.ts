import { listNames } from '../../lifecycle/names';
import { namedHooks, type Stage } from '../../lifecycle/stage';
import { isUsuallyInferred } from '../../workspace/plugins';
import { type Project, runsOwnOrInferred } from '../../workspace/project';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import type { RuleContext } from '../rule-context';

const LATE_WORDS = ['post', 'after', 'finally', 'teardown'];

/** In the chain a real target with a stage's name runs after all its hooks, whatever their names. */
export function warnOfEarlyHooks(context: RuleContext): DraftFinding[] {
  return context.lifecycle.stages.flatMap((stage) => warnOfEarlyHook(context, stage));
}

function warnOfEarlyHook(context: RuleContext, stage: Stage): DraftFinding[] {
  const { lifecycle, workspace, requirements, graph, isExcluded } = context;
  const { name } = stage;
  const hooks = namedHooks(stage);
  const index = hooks.findIndex((hook) => soundsLate(hook.name.slice(name.length + 1), name));
  const hook = hooks[index];
  if (hook === undefined) return [];

  const bindings = hooks.slice(index).flatMap((later) => later.bindings);
  const boundIn = (project: Project): string[] =>
    bindings.flatMap(({ target, nxName }) => (requirements.isIn(project, nxName) ? target : []));
  const isUnseen = !graph && isUsuallyInferred(workspace.nxJson, name);
  const project = workspace.projects.find(
    (one) =>
      (isUnseen || runsOwnOrInferred(one, name)) && boundIn(one).length > 0 && !isExcluded(one),
  );
  if (project === undefined) return [];
  const real = runsOwnOrInferred(project, name)
    ? `\`${project.name}:${name}\``
    : `a \`${name}\` that a plugin infers`;
  const message = `The hook \`${hook.name}\` runs ${listNames(boundIn(project))} before ${real}, since a real target with a stage's name comes after all its hooks. Set \`"wiring": "direct"\` and bind \`${name}\` to an earlier hook.`;
  return [draft('early-hook', placeInLifecycle(lifecycle, ...hook.at), message, hook.name)];
}

/** As `post`, `post-build`, `afterAll` and `postbuild` do, but not `postcss`. */
function soundsLate(hook: string, stage: string): boolean {
  const [first = ''] = hook.split(/[^a-zA-Z]|(?<=[a-z])(?=[A-Z])/);
  return LATE_WORDS.some((word) => [word, word + stage].includes(first.toLowerCase()));
}
