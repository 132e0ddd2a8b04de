import { applyPatch, parsePatch, reversePatch } from 'diff';
import { posix } from 'node:path';
import type { Files } from '../../files/files';
import type { EarlyTarget } from '../../plan/early-targets';
import { type Finding, FINDING_KINDS } from '../../plan/finding';
import type { Plan } from '../../plan/plan';
import { describeLifecycleEdits } from '../../report/lifecycle-edits';
import { inWorkspace } from '../../report/markdown';
import { joinWords, namesAfter } from '../../report/markdown-text';
import { plural } from '../../report/terminal';
import type { BotContext } from '../context';
import type { ProposedFix } from '../fix/proposal';

const MAX_EDITS = 3;

type Patches = ReadonlyMap<string, string>;

/** What the pull request's author did that led to drift. */
export interface Cause {
  /** Markdown, each completing "This pull request …". */
  readonly edits: readonly string[];
  /** The drift that these edits explain. The rest was there before. */
  readonly findings: readonly Finding[];
  readonly early: readonly EarlyTarget[];
}

/** Plans again with the pull request's edits undone, to see which drift each of them brought. */
export async function findCause(
  bot: BotContext,
  { head, plan }: ProposedFix,
  patches: Patches,
): Promise<Cause> {
  const pathOf = (file: string): string => posix.join(plan.root, file);
  const isNew = (file: string): boolean =>
    patches.get(pathOf(file))?.startsWith('@@ -0,0 ') ?? false;
  const planWithout = (undone: Patches): Promise<Plan> =>
    head.read((files) => bot.plan(withPatchesUndone(files, undone)));
  const { configFile = '' } = plan;
  const early = await head.read(bot.earlyTargets);
  if (isNew(configFile)) return { edits: ['adds the lifecycle'], findings: driftOf(plan), early };

  const configPatch = patches.get(pathOf(configFile));
  const withOldLifecycle = configPatch
    ? await planWithout(new Map([[pathOf(configFile), configPatch]]))
    : plan;
  const wasThere = foundIn(await planWithout(patches));
  const findings = driftOf(plan).filter((finding) => isNew(finding.file) || !wasThere(finding));
  const inFiles = findings.filter(foundIn(withOldLifecycle));
  const added = inFiles.filter(({ file, project }) => project !== undefined && isNew(file));
  const edited = inFiles.filter(
    (finding) => !added.includes(finding) && patches.has(pathOf(finding.file)),
  );
  const lists = edited.filter(
    ({ id, file, project }) =>
      id === 'missing-edge' &&
      project !== undefined &&
      patches.get(pathOf(file))?.includes('dependsOn'),
  );
  const others = edited.filter(({ file }) => !lists.some((list) => list.file === file));
  const edits = [
    ...(inFiles.length < findings.length ? describeLifecycleEdits(withOldLifecycle, plan) : []),
    namesAfter(
      'adds the project',
      added.map(({ project = '' }) => project),
      's',
    ),
    namesAfter(
      'changes the `dependsOn` of',
      lists.map(({ project = '', target = '' }) => `${project}:${target}`),
    ),
    namesAfter(
      'changes',
      others.map(({ file }) => pathOf(file)),
    ),
  ];
  return { edits: edits.filter((edit) => edit !== undefined), findings, early };
}

/** The first line of a review or comment. It says who could run too early, and how many. */
export function describeCause(plan: Plan, cause: Cause | undefined): string {
  const where = inWorkspace(plan.root);
  const stale = `the wiring of ${plural(plan.changes.length, 'file')}${where} is out of date`;
  if (cause === undefined || cause.edits.length === 0) {
    const early = whoIsEarly(cause?.early ?? [], where);
    return early
      ? `${early}, since the wiring has drifted from the lifecycle.`
      : `By the lifecycle, ${stale}.`;
  }
  const { edits, findings, early } = cause;
  const shown = edits.length > MAX_EDITS ? [...edits.slice(0, MAX_EDITS), 'more'] : edits;
  const explained = projectsOf(findings);
  const older = new Set([...projectsOf(driftOf(plan))].filter((name) => !explained.has(name)));
  const rest = older.size > 0 ? ` ${plural(older.size, 'other project')} had drifted before.` : '';
  const effect =
    whoIsEarly(
      early.filter(({ project }) => !older.has(project)),
      where,
    ) ?? stale;
  return `This pull request ${joinWords(shown)}, so ${effect}.${rest}`;
}

function whoIsEarly(early: readonly EarlyTarget[], where: string): string | undefined {
  const projects = [...new Set(early.map(({ project }) => project))];
  const targets = [...new Set(early.map(({ target }) => target))];
  if (projects.length === 0) return undefined;
  return `${someOf(targets)} could run too early in ${plural(projects.length, 'project')}${where} (${someOf(projects)})`;
}

function someOf(names: readonly string[]): string {
  return namesAfter('', names)?.trim() ?? '';
}

function projectsOf(findings: readonly Finding[]): Set<string> {
  return new Set(findings.flatMap(({ project }) => project ?? []));
}

function driftOf({ findings }: Plan): Finding[] {
  return findings.filter(({ id }) => FINDING_KINDS[id] === 'drift');
}

/** Lines differ between two plans, so findings are matched by what they are about. */
function foundIn(plan: Plan): (finding: Finding) => boolean {
  const keyOf = ({ id, project, target }: Finding): string => JSON.stringify([id, project, target]);
  const keys = new Set(driftOf(plan).map(keyOf));
  return (finding) => keys.has(keyOf(finding));
}

/** A file stays as it is if it is new, or GitHub gave no patch for it. */
function withPatchesUndone(files: Files, patches: Patches): Files {
  return {
    ...files,
    read(path, limit) {
      const bytes = files.read(path, limit);
      const patch = patches.get(path);
      const [parsed] = patch ? parsePatch(`${patch}\n`) : [];
      const before = bytes && parsed && applyPatch(bytes.toString(), reversePatch(parsed));
      return before ? Buffer.from(before) : bytes;
    },
  };
}
