// Before Nx 23, a project.json target that runs something else than its namesake in package.json
// makes Nx forget where the values of the targets before it came from, if their names start with
// its name. A default then replaces those values as if a plugin had inferred them.
import { isObject, member } from '../../jsonc/value';
import { dependsOnOf, type Layer } from '../../workspace/layer';
import { compatible, fromLayer, NOTHING, RUN_SCRIPT } from '../../workspace/merge';
import { mayHave, SINCE, surelyHas } from '../../workspace/nx-version';
import { type Manifest, type Project, targetNames } from '../../workspace/project';
import { resolveTarget } from '../../workspace/target';
import type { DesiredState } from '../desired-state';
import { type DraftFinding, draftOnTarget, listEdges } from '../draft-finding';
import type { RuleContext } from '../rule-context';

export function findReplacedLists(
  context: RuleContext,
  { defaults, projects }: DesiredState,
): DraftFinding[] {
  const { nx, requirements, edges, isExcluded } = context;
  if (surelyHas(nx, SINCE.harmlessRivals)) return [];

  const check = (project: Project, rival: string, name: string): DraftFinding[] => {
    const requirement = requirements.get(name);
    const target = requirement && resolveTarget(project, name, defaults);
    if (!requirement || !target) return [];
    const own = target.own.findLast(({ config }) => dependsOnOf(config));
    const list = dependsOnOf(target.defaults.at(-1)?.config);
    if (!own || !list || !isMergedBefore(project, own, name, rival)) return [];
    const lost = dependsOnOf(own.config)?.filter((entry) => !edges.covers(list, entry)) ?? [];
    if (lost.length === 0) return [];

    const unmet = context.order.unmet(project, requirement, list);
    const breaksOrder = unmet.length > 0 && !mayHave(nx, SINCE.harmlessRivals);
    const text = `would not wait for ${listEdges(lost)}: package.json and project.json run different things as \`${rival}\`, and Nx before 23 then lets the default \`${target.key ?? ''}\` replace this list. Remove \`${rival}\` from one of the two files.`;
    const place = { file: own.file, at: [...own.at, 'dependsOn'] };
    const id = breaksOrder ? 'unwirable-target' : 'replaced-list';
    return [draftOnTarget(id, place, project, name, text)];
  };
  return projects
    .filter(({ manifests }) => manifests.length > 1)
    .flatMap((project) =>
      rivalsIn(project).flatMap((rival) =>
        targetNames(project)
          .filter((name) => name !== rival && name.startsWith(rival) && !isExcluded(project))
          .flatMap((name) => check(project, rival, name)),
      ),
    );
}

function rivalsIn({ manifests: [lower, upper], scripts }: Project): string[] {
  if (upper === undefined) return [];
  return [...new Set([...Object.keys(lower.targets), ...scripts])].filter((name) => {
    const [below, above] = [layerIn(lower, name), layerIn(upper, name)];
    if (above === undefined) return false;
    const stated = below ? fromLayer(below) : NOTHING;
    const isScript = stated.executor === undefined && scripts.includes(name);
    const runs = isScript ? { ...NOTHING, executor: RUN_SCRIPT, script: name } : stated;
    return !compatible(runs, fromLayer(above));
  });
}

function layerIn({ document, at, targets }: Manifest, name: string): Layer | undefined {
  const config = member(targets, name);
  return isObject(config) ? { file: document.path, at: [...at, name], config } : undefined;
}

/** Nx merges package.json first, and then the targets of project.json in their order. */
function isMergedBefore({ manifests }: Project, list: Layer, name: string, rival: string): boolean {
  const order = Object.keys(manifests[1]?.targets ?? {});
  return list.file === manifests[0].document.path || order.indexOf(name) < order.indexOf(rival);
}
