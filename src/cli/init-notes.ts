// What `init` says about the lifecycle that it wrote.
import type { ProposedLifecycle } from '../init/propose';
import { isObject, member } from '../jsonc/value';
import { listNames } from '../lifecycle/names';

const MOST_LISTED = 20;

/** Paragraphs, each followed by an empty line. */
export function describeProposal(proposal: ProposedLifecycle): string[] {
  return [exclusions, leftOut, overLimit, lerna, changes, howToAddStep]
    .map((describe) => describe(proposal))
    .filter((lines) => lines.length > 0)
    .flatMap((lines) => [...lines, '']);
}

function exclusions({ excluded, callingNx }: ProposedLifecycle): string[] {
  const { callsNx, hasNoFile, ownOrder } = excluded;
  const note = (names: readonly string[], reason: string): string[] =>
    names.length > 0 ? [`It excludes ${listNames(names, 5)}: ${reason}.`] : [];
  return [
    ...note(
      callsNx,
      `the root project starts Nx itself in ${listNames(callingNx, 5)}, so a wait there could run tasks twice`,
    ),
    ...note(hasNoFile, 'the chain needs stubs, and only a plugin knows such a project'),
    ...note(ownOrder, "to wait for the dependencies' builds there would change what else runs"),
  ];
}

function leftOut(proposal: ProposedLifecycle): string[] {
  if (proposal.leftOut.length === 0) return [];
  return [
    "These edges don't suit all projects, so they stay as they are, outside the lifecycle:",
    ...proposal.leftOut.map(({ target, entry }) => `  \`${target}\` after \`${entry}\``),
  ];
}

function overLimit({ overLimit: names }: ProposedLifecycle): string[] {
  if (names.length === 0) return [];
  return [`There are more targets than \`init\` tries. It leaves ${listNames(names, 5)} unbound.`];
}

function lerna({ orderedByLerna }: ProposedLifecycle): string[] {
  if (orderedByLerna.length === 0) return [];
  return [
    `Lerna runs ${listNames(orderedByLerna)} in a package's dependencies first, but only until nx.json has a default. So the lifecycle states that order.`,
  ];
}

function changes({ changedTargets, changedFiles }: ProposedLifecycle): string[] {
  if (changedFiles.length === 0) return ['Your files already give this order, so no file changes.'];
  const files = `Writing the wiring will edit ${listNames(changedFiles, 3)}.`;
  if (changedTargets.length === 0) return [`${files} The order stays as it is.`];
  const more = changedTargets.length - MOST_LISTED;
  return [
    `${files} These targets lack an edge that most targets of the same name have, and will get it:`,
    ...changedTargets
      .slice(0, MOST_LISTED)
      .map(({ project, target, gains }) => `  \`${project}:${target}\` after ${listNames(gains)}`),
    ...(more > 0 ? [`  and ${more} more`] : []),
    "Where that is wrong, list the project in `exclude` on that target's binding.",
  ];
}

function howToAddStep({ lifecycle: { stages, bindings }, generate }: ProposedLifecycle): string[] {
  const all = Object.entries(isObject(stages) ? stages : {});
  const hasCodegen = member(bindings, 'codegen') !== undefined;
  const step = hasCodegen ? 'my-generator' : 'codegen';
  const [build] = all.find(([, stage]) => member(stage, 'hooks')) ?? [];
  const hook = generate ?? (build && `${build}:pre`);
  if (hook === undefined) return ['To add a step, give it a stage that the others depend on.'];
  const binding = `${JSON.stringify(step)}: ${JSON.stringify(hook)}`;
  return [
    `To add a code generator, add \`${binding}\` to \`bindings\` and write the wiring again.`,
    ...(hasCodegen && generate
      ? [
          `\`codegen\` keeps the place that it has today. Bind it to \`${generate}\` instead, and all that reads source code waits for it.`,
        ]
      : []),
    'Give a generator `inputs` and `outputs`, so that the check can tell where a cache would go stale.',
    ...(build
      ? [`A step just before or after the build goes in \`${build}:pre\` or \`${build}:post\`.`]
      : []),
  ];
}
