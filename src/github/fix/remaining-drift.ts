import { joinPath, parentOf } from '../../files/folder';
import type { Plan } from '../../plan/plan';
import { isWired } from '../../plan/verdict';
import type { BotContext } from '../context';
import { changedFiles, type Head } from '../head/head';
import { findingsOnLfsPointers } from '../head/lfs';
import type { Tree } from '../head/tree';
import { withFix } from './with-fix';

const UPDATE = 'needs updating: merge its base into it, or rebase it.';
const BEHIND = `Some drift exists only in the merge with the base branch, so no change to this head can fix it. The branch ${UPDATE}`;
const PERHAPS_BEHIND = `The checkout has drift that the head lacks, and the merge could not be read. Most likely the branch ${UPDATE}`;
const WITHOUT_GIT =
  "The checkout was made without git, so the action can't tell which folder is the repository's root. Install git on the runner, or check out without `path`.";
const CHANGED_BY_STEP =
  "The checkout has drift that the pull request's commits lack, so an earlier step has changed or added files. Run the check before that step.";

/** One message for each reason why the checkout, with the head's `fix` laid over it, still drifts. */
export async function whyDriftRemains(bot: BotContext, head: Head, fix: Plan): Promise<string[]> {
  const { checkout, verdict } = bot;
  if (checkout === undefined) return [];
  if (isWired(bot.plan(withFix(checkout.files, fix)))) return [];

  const [pointer] = await head.read((files) => findingsOnLfsPointers(head.plan, files));
  const submodule =
    checkout.submodule ??
    [...changedFiles(verdict).keys()].map((path) => submoduleOf(path, head.tree)).find(Boolean);
  const reasons = [
    pointer &&
      `\`${joinPath(head.plan.root, pointer.file)}\` is stored in Git LFS, which the bot can neither read nor write. Run the CLI, or take the file out of LFS.`,
    submodule &&
      `Some drift is in the submodule \`${submodule}\`, which the bot can't write to. Run the CLI, commit in the submodule's repository, and update it here.`,
    await isBehind(bot, fix).then(
      (behind) => behind && BEHIND,
      () => PERHAPS_BEHIND,
    ),
  ].filter((reason) => typeof reason === 'string');
  if (reasons.length > 0) return reasons;
  const lacksWorkspace = head.plan.root !== verdict.root || head.plan.status === 'error';
  return [lacksWorkspace && !checkout.hasGit ? WITHOUT_GIT : CHANGED_BY_STEP];
}

/** Looks at the merge as GitHub has it, where nothing that is only on the runner plays a part. */
async function isBehind(bot: BotContext, fix: Plan): Promise<boolean> {
  const merge = await bot.readCommit(bot.event.merge);
  const { changes, root } = await merge.read(bot.plan);
  if (changes.length === 0 || root !== bot.verdict.root) return false;
  return !isWired(await merge.read((files) => bot.plan(withFix(files, fix))));
}

function submoduleOf(path: string, tree: Tree): string | undefined {
  if (path === '') return undefined;
  return tree.get(path)?.kind === 'submodule' ? path : submoduleOf(parentOf(path), tree);
}
