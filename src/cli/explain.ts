import { optionalGraph } from '../ask-nx/optional-graph';
import { BadInput } from '../errors/bad-input';
import { explainOrder } from '../explain/explain';
import { createContext } from '../plan/rule-context';
import { formatExplanation } from '../report/explanation';
import { printJson } from '../report/json';
import { drawLifecycle } from '../report/mermaid';
import { fixCommandAt } from '../run/command';
import { type Location, openInputs } from '../run/open';
import { type Flags, refuseUnknown, UsageError } from './arguments';

const FORMATS = ['text', 'mermaid'];

export function explain(where: Location, operands: readonly string[], flags: Flags): string {
  const [projectName, stage] = operands;
  const { format = 'text' } = flags;
  refuseUnknown('format', format, FORMATS);
  const { inputs, root } = openInputs(where);
  const { problems, settings } = inputs.lifecycle;
  if (problems.length > 0) throw new BadInput(problems);
  const context = createContext({
    ...inputs,
    graph: optionalGraph(inputs.workspace, root, flags.verify),
  });
  const projects = [...context.workspace.projects, ...context.pluginProjects];
  const names = projects.map(({ name }) => name);
  const stages = inputs.lifecycle.stages.map(({ name }) => name);
  const project = projects.find(({ name }) => name === projectName);
  if (projectName !== undefined && project === undefined && stages.includes(projectName)) {
    const call = `explain ${names[0] ?? '<project>'} ${projectName}`;
    throw new UsageError(`\`${projectName}\` is a stage. Name a project before it: \`${call}\`.`);
  }
  refuseUnknown('project', projectName, names);
  refuseUnknown('stage', stage, stages);

  const explanation = explainOrder(context, project, stage);
  const { excluded, steps, unseen } = explanation;
  if (flags.json) return printJson({ project: explanation.project, excluded, steps, unseen });
  if (format === 'mermaid') return `${drawLifecycle(explanation.stages)}\n`;
  return formatExplanation(explanation, fixCommandAt(where, settings));
}
