// What `init` says about the lifecycle that it wrote.
import type { Proposal } from '../init/propose';
import { isObject, member } from '../jsonc/value';
import { listNames } from '../lifecycle/names';

const MOST_LISTED = 20;

/** Paragraphs, each followed by an empty line. */
export function describeProposal(proposal: Proposal): string[] {
  return [exclusions(proposal), leftOut(proposal), changes(proposal), howToAddStep(proposal)]
    .filter((lines) => lines.length > 0)
    .flatMap((lines) => [...lines, '']);
}

function exclusions({ excluded: { callsNx, hasNoFile, ownOrder } }: Proposal): string[] {
  const note = (names: readonly string[], reason: string): string[] =>
    names.length > 0 ? [`It excludes ${listNames(names, 5)}: ${reason}.`] : [];
  return [
    ...note(callsNx, "the root's scripts call Nx, so tasks would run twice"),
    ...note(hasNoFile, 'the chain needs stubs, and only a plugin knows such a project'),
    ...note(ownOrder, "to wait for the dependencies' builds there would change what else runs"),
  ];
}

function leftOut(proposal: Proposal): string[] {
  if (proposal.leftOut.length === 0) return [];
  return [
    "These edges don't suit all projects, so they stay as they are, outside the lifecycle:",
    ...proposal.leftOut.map(({ target, entry }) => `  \`${target}\` after \`${entry}\``),
  ];
}

function changes({ changedTargets, changedFiles }: Proposal): string[] {
  if (changedFiles.length === 0) return ['Your files already give this order, so no file changes.'];
  const files = `Writing the wiring will edit ${listNames(changedFiles, 3)}.`;
  if (changedTargets.length === 0) return [`${files} The order stays as it is.`];
  const more = changedTargets.length - MOST_LISTED;
  return [
    `${files} These targets lack what most of their name wait for, and will get it:`,
    ...changedTargets
      .slice(0, MOST_LISTED)
      .map(({ project, target, gains }) => `  \`${project}:${target}\` after ${listNames(gains)}`),
    ...(more > 0 ? [`  and ${more} more`] : []),
    'Where that is wrong, add the project to `exclude`.',
  ];
}

function howToAddStep({ lifecycle: { stages, bindings } }: Proposal): string[] {
  const all = Object.entries(isObject(stages) ? stages : {});
  const step = ['codegen', 'generate'].find((name) => !member(bindings, name)) ?? 'my-step';
  const [build] = all.find(([, stage]) => member(stage, 'hooks')) ?? [];
  const binding = (hook: string): string => `\`${JSON.stringify(step)}: ${JSON.stringify(hook)}\``;
  return [
    build === undefined
      ? `To add a step, give a stage \`"hooks": ["pre", "run"]\`, move its targets to \`run\`, and add ${binding(`${all[0]?.[0] ?? ''}:pre`)} to \`bindings\`.`
      : `To add a step before the build, add ${binding(`${build}:pre`)} to \`bindings\` and write the wiring again. \`${build}:post\` is after it.`,
  ];
}
