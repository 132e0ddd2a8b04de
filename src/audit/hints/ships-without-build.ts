// A target publishes, deploys or previews whatever the last build happened to leave.
import { isObject, type Json, member, stringsOf, valueAt } from '../../jsonc/value';
import { settingOf } from '../../workspace/nx-json';
import type { Project } from '../../workspace/project';
import { selectProjects } from '../../workspace/select';
import { installs, type Workspace } from '../../workspace/workspace';
import type { AuditContext, AuditedTask } from '../context';
import { wouldCycle } from '../dependencies';
import { exportsOnlySource } from '../entry-points';
import { isConfigured, rootScripts } from '../helpers';
import type { Evidence, MissingEdge } from '../missing-edge';
import { RELEASE_PUBLISH } from '../projects';
import { anyWord, mentionsBuild, scriptOf } from '../work';

const RUN_BY_NPM_PUBLISH = ['prepublishOnly', 'prepack', 'prepare'];
const OTHER_RELEASE_TOOLS = ['@changesets/cli', 'lerna', 'semantic-release', 'release-it', 'auto'];

/** These build what they deploy, or deploy no build. */
const NEEDS_NO_BUILD = anyWord(
  'webpack|wrangler|cdk|vercel|serverless|sls|sst|fly|flyctl|eas|docusaurus|chromatic|terraform|pulumi|helm|kubectl',
);

const evidence: Evidence = (names) =>
  `doesn't wait for its project's ${names}, so it may ship an old build or none.`;

export function shipsWithoutBuild(context: AuditContext): MissingEdge[] {
  const isReleased = releasedWithoutBuild(context);
  return context.judged.flatMap((task): MissingEdge[] => {
    if (task.work !== 'ship') return [];
    const { project, name, target } = task;
    const build = context.buildOf(project)?.task;
    if (!build || buildsByItself(task)) return [];
    if (name === RELEASE_PUBLISH && !isReleased(task)) return [];
    if (name !== RELEASE_PUBLISH && task.hasPluginsList) return [];
    // Project templates bring a `preview` script, which people start by hand after a build.
    if (name.includes('preview') && !isConfigured(target, name)) return [];
    if (exportsOnlySource(project) || NEEDS_NO_BUILD.test(task.command)) return [];
    const waits = context.waitsFor(
      task,
      (one) => one.project === project && (one.work === 'build' || /build|pack/.test(one.name)),
    );
    if (waits === true || wouldCycle(context, task, build)) return [];
    return [{ id: 'ships-without-build', task, edge: build.name, names: [build.name], evidence }];
  });
}

function buildsByItself({ project, name, command, values }: AuditedTask): boolean {
  const before = [`pre${name}`, ...(name.includes('publish') ? RUN_BY_NPM_PUBLISH : [])];
  const { options, configurations } = values;
  const settings = [options, ...Object.values(isObject(configurations) ? configurations : {})];
  return (
    [command, ...before.map((script) => scriptOf(project, script))].some(mentionsBuild) ||
    settings.some((each) => member(each, 'buildTarget') ?? member(each, 'browserTarget'))
  );
}

/** Nx gives every public package the target, also where nobody runs `nx release`. */
function releasedWithoutBuild(context: AuditContext): (task: AuditedTask) => boolean {
  const { workspace, projects } = context;
  const release = settingOf(workspace.nxJson, 'release');
  const groups = member(release, 'groups');
  const parts = [release, ...Object.values(isObject(groups) ? groups : {})];
  if (buildsBeforeRelease(workspace, parts)) return () => false;

  const patterns = parts.flatMap((part) => stringsOf([member(part, 'projects') ?? []].flat()));
  const meter = workspace.budget.meterFor(workspace.nxJson.document.path);
  const selected = new Set<Project>(selectProjects(patterns, projects, meter));
  if (patterns.length > 0) return ({ project }) => selected.has(project);
  const usesAnotherTool = OTHER_RELEASE_TOOLS.some((tool) => installs(workspace, tool));
  // Beside a `project.json`, a `package.json` is often there for the build alone.
  return ({ project, target }) =>
    release !== undefined ||
    target.own.length > 0 ||
    (!usesAnotherTool && project.manifests.length === 1 && project.root !== '');
}

function buildsBeforeRelease(workspace: Workspace, parts: readonly (Json | undefined)[]): boolean {
  const commands = parts.flatMap((part) =>
    ['preVersionCommand', 'groupPreVersionCommand'].map((key) => valueAt(part, ['version', key])),
  );
  const scripts = rootScripts(workspace).filter(([name]) => /release|publish/.test(name));
  // A script that is more than `nx release` may build in a way that we can't see.
  return (
    stringsOf(commands.map((command) => command ?? null)).some(mentionsBuild) ||
    scripts.some(([, command]) => mentionsBuild(command) || !command.includes('nx release'))
  );
}
