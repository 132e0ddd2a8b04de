import type { Stage } from '../lifecycle/stage';
import { describeEdge } from '../workspace/edge';

/** Entities keep a name from being read as Mermaid, Markdown or HTML. */
function label(name: string): string {
  return name.replace(/[^\p{L}\p{N} :./^-]/gu, (char) => `#${char.codePointAt(0) ?? 0};`);
}

/** A flowchart of the stages, their hooks and the targets bound to them. Arrows follow time. */
export function drawLifecycle(stages: readonly Stage[]): string {
  const names = stages.map(({ name }) => name);
  const stageId = (stage: string): string => `s${names.indexOf(stage)}`;
  const lines = ['flowchart TD'];

  for (const { name: stage, hooks, target } of stages) {
    const title = target === undefined ? stage : `${stage}: run as ${target}`;
    lines.push(`  subgraph ${stageId(stage)}["${label(title)}"]`);
    const stepId = (index: number): string => `${stageId(stage)}h${index}`;
    for (const [index, { name, bindings }] of hooks.entries()) {
      const targets = bindings.map((binding) => label(binding.target)).join(', ');
      lines.push(`    ${stepId(index)}["${label(name)}${targets && `<br/>runs ${targets}`}"]`);
      if (index > 0) lines.push(`    ${stepId(index - 1)} --> ${stepId(index)}`);
    }
    lines.push('  end');
  }

  let outside = 0;
  for (const { name: stage, dependsOn } of stages) {
    for (const name of dependsOn.map(describeEdge)) {
      if (names.includes(name)) lines.push(`  ${stageId(name)} --> ${stageId(stage)}`);
      else lines.push(`  o${outside++}(["${label(name)}"]) -.-> ${stageId(stage)}`);
    }
  }
  return lines.join('\n');
}
