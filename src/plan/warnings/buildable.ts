import { type Json, member, valueAt } from '../../jsonc/value';
import { listNames } from '../../lifecycle/names';
import { mayBeInferred } from '../../workspace/plugins';
import { type Project, runsOwnOrInferred, topManifest } from '../../workspace/project';
import { installs } from '../../workspace/workspace';
import { draft, type DraftFinding, placeInLifecycle } from '../draft-finding';
import { hasStubRecord } from '../record/stub-overrides';
import type { TargetRequirement } from '../requirements/requirement';
import type { RuleContext } from '../rule-context';

/** These compile against the output of each library that has a target with their own target's name. */
const USE_BUILT_LIBRARIES = [
  '@nx/js:tsc',
  '@nx/js:swc',
  '@nx/angular:package',
  '@nx/angular:ng-packagr-lite',
  '@nx/angular:delegate-build',
];

/** Nx's tools take a library for buildable if it has the target, even as a stub. */
export function warnOfBuildableStubs(context: RuleContext): DraftFinding[] {
  return context.requirements.all.flatMap((requirement) =>
    requirement.role === 'stage' ? warnOfStage(context, requirement) : [],
  );
}

function warnOfStage(context: RuleContext, { name, at }: TargetRequirement): DraftFinding[] {
  const { lifecycle, workspace, graph, isExcluded } = context;
  const harm = harmOf(context, name);
  if (harm === undefined) return [];
  const isUnseen = !graph && mayBeInferred(workspace.nxJson, name);
  const hasOnlyStub = (project: Project): boolean =>
    !runsOwnOrInferred(project, name) &&
    (!isUnseen || hasStubRecord(member(topManifest(project).targets, name)));
  const libraries = workspace.projects.filter(
    (project) => isLibrary(project) && hasOnlyStub(project) && !isExcluded(project),
  );
  if (libraries.length === 0) return [];
  const names = listNames(
    libraries.map((project) => project.name),
    3,
  );
  const message = `A \`${name}\` stub makes Nx take ${names} for buildable, so ${harm}. Set \`"wiring": "direct"\`, which needs no such stub, or give the stage another name.`;
  return [draft('buildable-stub', placeInLifecycle(lifecycle, ...at), message, name)];
}

function harmOf({ workspace }: RuleContext, name: string): string | undefined {
  const { projects, defaults } = workspace;
  const isFromOutput = (config: Json | undefined): boolean =>
    valueAt(config, ['options', 'buildLibsFromSource']) === false;
  const usesBuilt = (config: Json | undefined): boolean => {
    const executor = member(config, 'executor');
    if (typeof executor !== 'string') return false;
    const shared = defaults.entries(executor).length > 0 ? executor : name;
    return (
      USE_BUILT_LIBRARIES.includes(executor) ||
      isFromOutput(config) ||
      defaults.entries(shared).some((entry) => isFromOutput(entry.config))
    );
  };
  const user = projects.find(({ manifests }) =>
    manifests.some(({ targets }) => usesBuilt(member(targets, name))),
  );
  if (user)
    return `\`${user.name}:${name}\` would resolve an import of such a library to an output that is never built`;
  const isLinted =
    name === 'build' &&
    installs(workspace, '@nx/eslint-plugin') &&
    projects.some((project) => isLibrary(project) && runsOwnOrInferred(project, name));
  return isLinted
    ? 'the lint rule `enforceBuildableLibDependency` no longer keeps a buildable library from importing one that is not'
    : undefined;
}

function isLibrary({ name, root, manifests }: Project): boolean {
  const type = manifests
    .map(({ document, at }) => valueAt(document.value, [...at.slice(0, -1), 'projectType']))
    .findLast(Boolean);
  return type === undefined ? root !== '' && !/\be2e\b/.test(name) : type === 'library';
}
