import type { DraftFinding } from '../draft-finding';
import type { RuleContext } from '../rule-context';
import { warnOfAffected } from './affected';
import { warnOfBuildableStubs } from './buildable';
import { warnOfContinuous } from './continuous';
import { warnOfStageNames } from './stage-names';
import { warnOfEarlyHooks } from './early-hooks';
import { warnOfEdges } from './edges';
import { warnOfGathering } from './gathering';
import { warnOfLernaOrder } from './lerna';
import { warnOfRepeatedScripts } from './repeated-scripts';
import { warnOfShallowOutputs } from './shallow-outputs';
import { warnOfUnhashedSteps } from './unhashed/unhashed-step';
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
    ...warnOfShallowOutputs(context, settings),
    ...warnOfUnhashedSteps(context, settings),
    ...warnOfContinuous(context, settings),
    ...warnOfRepeatedScripts(context),
    ...warnOfLernaOrder(context),
    ...warnOfBuildableStubs(context),
    ...warnOfAffected(context, settings),
    ...(context.lifecycle.wiring === 'chain'
      ? warnOfEarlyHooks(context)
      : warnOfStageNames(context, settings)),
  ];
}
