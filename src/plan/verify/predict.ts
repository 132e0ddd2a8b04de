import { isGlob } from '../../files/glob';
import type { Json } from '../../jsonc/value';
import type { GraphProject, GraphTarget, Graph } from '../../workspace/graph';
import { NOOP } from '../../workspace/layer';
import { targetNames } from '../../workspace/project';
import { resolveDependsOn } from '../../workspace/task-graph';
import type { DesiredState } from '../desired-state';
import type { RuleContext } from '../rule-context';

/** The projects of Nx's answer, as they will be once `desired` is written. */
export function predictProjects(
  { workspace, pluginProjects, edges }: RuleContext,
  desired: DesiredState,
  graph: Graph,
): GraphProject[] {
  const today = new Map([...workspace.projects, ...pluginProjects].map((one) => [one.root, one]));
  const planned = new Map(desired.projects.map((one) => [one.root, one]));
  return graph.projects.map((node) => {
    const before = today.get(node.root);
    if (before === undefined) return node;
    const after = { ...(planned.get(node.root) ?? before), inferred: before.inferred };
    const known = new Map(node.targets.map((target) => [target.name, target]));
    // A glob among a project's targets is no target itself.
    const names = new Set([...known.keys(), ...targetNames(after).filter((name) => !isGlob(name))]);
    const targets = [...names].flatMap((name): GraphTarget | [] => {
      const target = known.get(name);
      const old = resolveDependsOn(before, name, workspace.defaults);
      const now = resolveDependsOn(after, name, desired.defaults);
      if (now === old) return target ?? [];
      if (now === undefined) return [];
      if (target === undefined) return old === undefined || now.length > 0 ? noop(name, now) : [];
      // An edge that Nx has and the files don't explain is taken to stay.
      const explained = [...(old ?? []), ...now];
      const others = target.dependsOn.filter((entry) => !edges.includes(explained, entry));
      return { ...target, dependsOn: [...now, ...others] };
    });
    return { ...node, targets };
  });
}

function noop(name: string, dependsOn: readonly Json[]): GraphTarget {
  return { name, executor: NOOP, dependsOn, continuous: false, hashesDirectOutputs: false };
}
