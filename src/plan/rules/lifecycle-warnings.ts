import type { JsonPath } from '../../jsonc/value';
import { targetOf } from '../../lifecycle/chain';
import { suggestNearest } from '../../lifecycle/names';
import { isGlob } from '../../files/glob';
import type { Place } from '../../workspace/layer';
import { declares, targetNames } from '../../workspace/project';
import { note } from '../draft-finding';
import { exclusion, type Wiring } from '../rule-context';

/** Nx gives this one to every public package by itself. */
const BUILT_IN = 'nx-release-publish';
/** Suggestions cost a pass over all names each, so a flood of findings gets only a few. */
const MAX_SUGGESTIONS = 20;

/** Warns of names in the lifecycle that mean nothing here, and are most often misspelt. */
export function warnOfUnknownNames(wiring: Wiring): void {
  const { lifecycle, workspace, duties, edges, notes } = wiring;
  const { projects } = workspace;
  const place = (...at: JsonPath): Place => ({
    file: lifecycle.source.document.path,
    at: [...lifecycle.source.at, ...at],
  });
  // What a plugin infers is in no file, so any name may be right.
  if (wiring.hasPlugins) return;

  const exists = (name: string): boolean =>
    name === BUILT_IN || projects.some((project) => declares(project, name));
  let suggestions = 0;
  const suggest = (name: string, stages: readonly string[]): string => {
    if (suggestions++ >= MAX_SUGGESTIONS) return '';
    const unwired = projects.flatMap(targetNames).filter((other) => !duties.has(other));
    return suggestNearest(name, new Set([...stages, ...unwired]), 2);
  };

  for (const { bound, dependsOn, at } of lifecycle.chain) {
    for (const { target } of bound.filter((binding) => !exists(binding.target))) {
      const message = `No project has the bound target \`${target}\`, so Nx runs nothing for it.${suggest(target, [])}`;
      notes.push(note('unused-binding', place('bindings', target), message, target));
    }
    for (const [index, entry] of dependsOn.entries()) {
      const name = targetOf(entry) ?? '';
      if (duties.has(name) || isGlob(name) || exists(edges.read(entry).target)) continue;
      const stages = lifecycle.chain.map(({ stage }) => stage);
      const message = `\`${name}\` is neither a stage nor a target, so Nx drops this edge.${suggest(name, stages)}`;
      notes.push(note('unknown-dependency', place(...at, 'dependsOn', index), message, name));
    }
  }
  for (const [index, pattern] of lifecycle.exclude.entries()) {
    if (projects.some(exclusion([pattern]))) continue;
    const message = `\`${pattern}\` in \`exclude\` matches no project's name or root.`;
    notes.push(note('unused-exclude', place('exclude', index), message));
  }
}
