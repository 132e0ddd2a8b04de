import { isGlob } from '../../files/glob';
import { suggestNearest } from '../../lifecycle/names';
import { bindingsOf, targetOf } from '../../lifecycle/stage';
import { targetNames } from '../../workspace/project';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import { exclusion, withoutNegation } from '../exclusion';
import type { RuleContext } from '../rule-context';

/** Nx gives this one to every public package by itself. */
const BUILT_IN = 'nx-release-publish';
/** Suggestions cost a pass over all names each, so a flood of findings gets only a few. */
const MAX_SUGGESTIONS = 20;

/** Warns of names in the lifecycle that mean nothing here, and are most often misspelt. */
export function warnOfUnknownNames(context: RuleContext): DraftFinding[] {
  const { lifecycle, workspace, requirements, edges } = context;
  const { projects } = workspace;
  // What a plugin infers is in no file, so any name may be right.
  if (context.hasPlugins) return [];

  const exists = (name: string): boolean =>
    name === BUILT_IN || projects.some((project) => requirements.isIn(project, name));
  const findings: DraftFinding[] = [];
  const suggest = (name: string, stages: readonly string[]): string => {
    if (findings.length >= MAX_SUGGESTIONS) return '';
    const unwired = projects.flatMap(targetNames).filter((other) => !requirements.has(other));
    return suggestNearest(name, new Set([...stages, ...unwired]), 2);
  };

  const stageNames = lifecycle.stages.map(({ name }) => name);
  for (const stage of lifecycle.stages) {
    for (const [index, entry] of stage.dependsOn.entries()) {
      const name = targetOf(entry) ?? '';
      if (
        requirements.has(name) ||
        stageNames.includes(name) ||
        isGlob(name) ||
        exists(edges.read(entry).target)
      )
        continue;
      const message = `\`${name}\` is neither a stage nor a target, so Nx drops this edge.${suggest(name, stageNames)}`;
      const place = placeInLifecycle(lifecycle, 'stages', stage.name, 'dependsOn', index);
      findings.push(draft('unknown-dependency', place, message, name));
    }
    for (const { target } of bindingsOf(stage).filter((binding) => !exists(binding.nxName))) {
      const message = `No project has the bound target \`${target}\`, so Nx runs nothing for it.${suggest(target, [])}`;
      const place = placeInLifecycle(lifecycle, 'bindings', target);
      findings.push(draft('unused-binding', place, message, target));
    }
  }
  const meter = workspace.budget.meterFor(lifecycle.source.document.path);
  for (const [index, pattern] of lifecycle.exclude.entries()) {
    if (projects.some(exclusion([withoutNegation(pattern)], meter))) continue;
    const message = `\`${pattern}\` in \`exclude\` matches no project.`;
    findings.push(draft('unused-exclude', placeInLifecycle(lifecycle, 'exclude', index), message));
  }
  return findings;
}
