import { applyPatch, parsePatch, reversePatch } from 'diff';
import { posix } from 'node:path';
import type { Files } from '../../files/files';
import { type Finding, FINDING_KINDS } from '../../plan/finding';
import type { Plan } from '../../plan/plan';
import { describeLifecycleEdits } from '../../report/lifecycle-edits';
import { inWorkspace } from '../../report/markdown';
import { code, joinWords, namesAfter } from '../../report/markdown-text';
import { plural } from '../../report/terminal';
import type { BotContext } from '../context';
import type { Proposal } from '../fix/proposal';

const MAX_EDITS = 3;

type Patches = ReadonlyMap<string, string>;

/** What the pull request's author did that led to drift. */
export interface Cause {
  /** Markdown, each completing "This pull request …". */
  readonly edits: readonly string[];
  /** The drift that these edits explain. The rest was there before. */
  readonly findings: readonly Finding[];
}

/** Plans again with the pull request's edits undone, to see which drift each of them brought. */
export async function findCause(
  bot: BotContext,
  { head, plan }: Proposal,
  patches: Patches,
): Promise<Cause> {
  const pathOf = (file: string): string => posix.join(plan.root, file);
  const isNew = (file: string): boolean =>
    patches.get(pathOf(file))?.startsWith('@@ -0,0 ') ?? false;
  const planWithout = (undone: Patches): Promise<Plan> =>
    head.read((files) => bot.plan(withPatchesUndone(files, undone)));
  const { configFile = '' } = plan;
  if (isNew(configFile)) return { edits: ['adds the lifecycle'], findings: driftOf(plan) };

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
  return { edits: edits.filter((edit) => edit !== undefined), findings };
}

/** The first line of a review or comment. */
export function describeCause(plan: Plan, cause: Cause | undefined): string {
  const where = inWorkspace(plan.root);
  if (cause === undefined || cause.edits.length === 0) {
    return `${whoNeeds(driftOf(plan))} new wiring${where} to follow the lifecycle.`;
  }
  const { edits, findings } = cause;
  const shown = edits.length > MAX_EDITS ? [...edits.slice(0, MAX_EDITS), 'more'] : edits;
  const older = projectsOf(driftOf(plan)).size - projectsOf(findings).size;
  const rest = older > 0 ? ` ${plural(older, 'other project')} had drifted before.` : '';
  return `This pull request ${joinWords(shown)}, so ${whoNeeds(findings)} new wiring${where}.${rest}`;
}

function whoNeeds(findings: readonly Finding[]): string {
  const { size } = projectsOf(findings);
  if (size === 0) return `${code(findings[0]?.file ?? 'nx.json')} needs`;
  return `${plural(size, 'project')} ${size === 1 ? 'needs' : 'need'}`;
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
