import type { Plan } from '../../plan/plan';
import { isWired } from '../../plan/verdict';
import type { BotContext } from '../context';
import type { Head } from '../head/head';
import { whyDriftRemains } from './remaining-drift';
import { withFix } from './with-fix';

/** What a change to the pull request's head can do about the drift that the check found. */
export interface ProposedFix {
  readonly head: Head;
  /** The head's plan. It has no changes where the head can't be fixed. */
  readonly plan: Plan;
  /** Whether the head is in sync once it has the changes. */
  readonly endsDrift: boolean;
  /** Why the checkout would still drift with the changes: one message for each cause. */
  readonly remainingDrift: readonly string[];
}

export async function proposeFix(bot: BotContext): Promise<ProposedFix> {
  const { verdict } = bot;
  const head = await bot.head();
  // If the base has gained plugins, a list that is harmless on the head hides edges in the merge.
  const needsNx = [...head.plan.needsNx, ...verdict.needsNx];
  // Without its own `nx.json`, the folder belongs to an outer workspace, which was not checked.
  const plan =
    head.plan.root === verdict.root ? { ...head.plan, needsNx } : { ...verdict, changes: [] };
  const hasChanges = plan.changes.length > 0;
  const endsDrift =
    hasChanges && isWired(await head.read((files) => bot.plan(withFix(files, plan))));
  // A fix that fails on the head fails on the checkout too, and has no other cause to look for.
  const remainingDrift = hasChanges && !endsDrift ? [] : await whyDriftRemains(bot, head, plan);
  return { head, plan, endsDrift, remainingDrift };
}
