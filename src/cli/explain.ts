import { suggestNearest } from '../lifecycle/names';
import { explainOrder } from '../plan/explain';
import { locateWorkspace, survey } from '../plan/survey';
import { formatExplanation } from '../report/explanation';
import { printJson } from '../report/json';
import { drawLifecycle } from '../report/mermaid';
import { openDisk, type Whereabouts } from '../run/open';
import { type Flags, UsageError } from './arguments';

const FORMATS = ['text', 'mermaid'];

export function explain(where: Whereabouts, operands: readonly string[], flags: Flags): string {
  const [projectName, stage] = operands;
  const { format = 'text' } = flags;
  refuseUnknown('format', format, FORMATS);
  const { files, options } = openDisk(where);
  const surveyed = survey(locateWorkspace(files, options), options);
  const { projects } = surveyed.workspace;
  refuseUnknown(
    'project',
    projectName,
    projects.map(({ name }) => name),
  );
  if (surveyed.lifecycle.problems.length === 0) {
    refuseUnknown(
      'stage',
      stage,
      surveyed.lifecycle.chain.map((link) => link.stage),
    );
  }

  const project = projects.find(({ name }) => name === projectName);
  const explanation = explainOrder(surveyed, project, stage);
  const { chain, ...facts } = explanation;
  if (flags.json) return printJson(facts);
  return format === 'mermaid' ? `${drawLifecycle(chain)}\n` : formatExplanation(explanation);
}

function refuseUnknown(what: string, name: string | undefined, known: readonly string[]): void {
  if (name === undefined || known.includes(name)) return;
  throw new UsageError(`There is no ${what} \`${name}\`.${suggestNearest(name, known)}`);
}
