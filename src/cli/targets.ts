import { optionalGraph } from '../ask-nx/optional-graph';
import { BadInput } from '../errors/bad-input';
import { boundTargets } from '../explain/bound-targets';
import { prefixOf } from '../lifecycle/patterns';
import { bindingsOf } from '../lifecycle/stage';
import { escapeForLog } from '../report/escape';
import { printJson } from '../report/json';
import { type Location, openInputs } from '../run/open';
import { type Flags, refuseUnknown, UsageError } from './arguments';

/** The names bound to some stages, in the form that `nx run-many -t` takes. */
export function targets(where: Location, stageNames: readonly string[], flags: Flags): string {
  if (stageNames.length === 0) throw new UsageError('`targets` needs the name of a stage.');
  const { inputs, root } = openInputs(where);
  const { problems, stages } = inputs.lifecycle;
  if (problems.length > 0) throw new BadInput(problems);
  const known = stages.map(({ name }) => name);
  for (const name of stageNames) refuseUnknown('stage', name, known);

  const chosen = stageNames.flatMap((name) => stages.filter((stage) => stage.name === name));
  // Only Nx knows which targets a plugin infers under a pattern.
  const hasPattern = chosen.flatMap(bindingsOf).some(({ target }) => prefixOf(target));
  // An incomplete list would skip tasks without a word, so an Nx that fails is an error here.
  const hasPlugins = inputs.workspace.nxJson.plugins.length > 0;
  const graph = optionalGraph(inputs.workspace, root, hasPattern && (flags.verify ?? hasPlugins));
  const names = boundTargets({ ...inputs, graph }, chosen);
  return flags.json ? printJson({ targets: names }) : `${escapeForLog(names.join(' '))}\n`;
}
