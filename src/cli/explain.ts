import { suggestNearest } from '../lifecycle/names';
import { explainOrder } from '../explain/explain';
import { locateWorkspace, loadInputs } from '../inputs/load-inputs';
import { formatExplanation } from '../report/explanation';
import { printJson } from '../report/json';
import { drawLifecycle } from '../report/mermaid';
import { fixCommandAt } from '../run/command';
import { openDisk, type Location } from '../run/open';
import { type Flags, UsageError } from './arguments';

const FORMATS = ['text', 'mermaid'];

export function explain(where: Location, operands: readonly string[], flags: Flags): string {
  const [projectName, stage] = operands;
  const { format = 'text' } = flags;
  refuseUnknown('format', format, FORMATS);
  const { files, options } = openDisk(where);
  const inputs = loadInputs(locateWorkspace(files, options), options);
  const { projects } = inputs.workspace;
  const { problems, settings } = inputs.lifecycle;
  const names = projects.map(({ name }) => name);
  const stages = inputs.lifecycle.stages.map(({ name }) => name);
  const project = projects.find(({ name }) => name === projectName);
  if (projectName !== undefined && project === undefined && stages.includes(projectName)) {
    const call = `explain ${names[0] ?? '<project>'} ${projectName}`;
    throw new UsageError(`\`${projectName}\` is a stage. Name a project before it: \`${call}\`.`);
  }
  refuseUnknown('project', projectName, names);
  if (problems.length === 0) refuseUnknown('stage', stage, stages);

  const explanation = explainOrder(inputs, project, stage);
  const { stages: shown, ...facts } = explanation;
  if (flags.json) return printJson(facts);
  if (format === 'mermaid') return `${drawLifecycle(shown)}\n`;
  return formatExplanation(explanation, fixCommandAt(where, settings));
}

function refuseUnknown(what: string, name: string | undefined, known: readonly string[]): void {
  if (name === undefined || known.includes(name)) return;
  throw new UsageError(`There is no ${what} \`${name}\`.${suggestNearest(name, known)}`);
}
