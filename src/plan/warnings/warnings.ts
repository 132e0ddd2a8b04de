import type { DraftFinding } from '../draft-finding';
import type { RuleContext } from '../rule-context';
import { warnOfContinuous } from './continuous';
import { warnOfRareEdges, warnOfStageNames } from './direct';
import { warnOfEdges } from './edges';
import { warnOfGathering } from './gathering';
import { warnOfShallowOutputs } from './shallow-outputs';
import { warnOfUnknownNames } from './unknown-names';
import { usersSettings } from './users-settings';
import { warnOfWorkspace } from './workspace';

/** What the user should know, though no write changes it. */
export function findWarnings(context: RuleContext): DraftFinding[] {
  const settings = usersSettings(context);
  return [
    ...warnOfWorkspace(context),
    ...warnOfUnknownNames(context),
    ...warnOfGathering(context, settings),
    ...warnOfEdges(context, settings),
    ...(context.lifecycle.wiring === 'chain'
      ? [...warnOfShallowOutputs(context, settings), ...warnOfContinuous(context, settings)]
      : [...warnOfStageNames(context, settings), ...warnOfRareEdges(context)]),
  ];
}
