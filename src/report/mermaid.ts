import { describeEdge } from '../plan/draft-finding';
import type { Plan } from '../plan/plan';

type Chain = Plan['chain'];

/** Entities keep a name from being read as Mermaid, Markdown or HTML. */
function label(name: string): string {
  return name.replace(/[^\p{L}\p{N} :./^-]/gu, (char) => `#${char.codePointAt(0) ?? 0};`);
}

/** A flowchart of the stages, their hooks and the targets bound to them. Arrows follow time. */
export function drawLifecycle(chain: Chain): string {
  const stages = [...new Set(chain.map(({ stage }) => stage))];
  const stageId = (stage: string): string => `s${stages.indexOf(stage)}`;
  const lines = ['flowchart TD'];

  for (const stage of stages) {
    lines.push(`  subgraph ${stageId(stage)}["${label(stage)}"]`);
    const links = chain.filter((link) => link.stage === stage);
    // The stage's own link holds something only where there are no hooks.
    const steps = links.length > 2 ? links.slice(1, -1) : links.slice(1);
    const stepId = (index: number): string => `${stageId(stage)}h${index}`;
    for (const [index, { name, bound }] of steps.entries()) {
      const targets = bound.map(({ target }) => label(target)).join(', ');
      lines.push(`    ${stepId(index)}["${label(name)}${targets && `<br/>runs ${targets}`}"]`);
      if (index > 0) lines.push(`    ${stepId(index - 1)} --> ${stepId(index)}`);
    }
    lines.push('  end');
  }

  let outside = 0;
  for (const { stage, dependsOn } of chain) {
    for (const name of dependsOn.map(describeEdge)) {
      if (stages.includes(name)) lines.push(`  ${stageId(name)} --> ${stageId(stage)}`);
      else lines.push(`  o${outside++}(["${label(name)}"]) -.-> ${stageId(stage)}`);
    }
  }
  return lines.join('\n');
}
