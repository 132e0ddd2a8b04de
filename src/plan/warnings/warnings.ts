import type { DraftFinding } from '../draft-finding';
import type { RuleContext } from '../rule-context';
import { warnOfContinuous } from './continuous';
import { warnOfEdges } from './edges';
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
    ...warnOfShallowOutputs(context, settings),
    ...warnOfEdges(context, settings),
    ...warnOfContinuous(context, settings),
  ];
}
