import { lineOf } from '../jsonc/parse/document';
import { BadInput, badInput } from '../errors/bad-input';
import { type Json, type JsonObject, member, sameValue, without } from '../jsonc/value';
import type { LifecycleSource } from '../lifecycle/lifecycle';
import { childPath, type Folder, isAbsoluteAnywhere, joinPath } from '../files/folder';
import type { Place } from '../workspace/layer';
import { type Project, targetNames } from '../workspace/project';
import { resolveTarget } from '../workspace/target';
import { valuesOf } from '../workspace/values';
import { documentsOf, type Workspace } from '../workspace/workspace';

export const LIFECYCLE_JSON = 'lifecycle.json';

const EXECUTORS = ['nx-lifecycle:lifecycle', 'nx-lifecycle-action:lifecycle'];
/** The executor's options that say how to run, and are no part of an inline lifecycle. */
const RUN_OPTIONS = ['configFile', 'cwd', 'check', 'dryRun', 'verify'];

function fileSource(folder: Folder, path: string): LifecycleSource | undefined {
  const document = folder.document(path);
  return document && { document, at: [], value: document.value };
}

/** Reads `named`, or else looks in `cwd` and then at the workspace root, where both paths start. */
export function findLifecycleFile(
  folder: Folder,
  cwd: string,
  named: string | undefined,
): LifecycleSource | undefined {
  if (named !== undefined) return fileSource(folder, named);
  return fileSource(folder, joinPath(cwd, LIFECYCLE_JSON)) ?? fileSource(folder, LIFECYCLE_JSON);
}

/** Looks at the options of a target with our executor, then for a file in a project's root. */
export function findLifecycleInProjects(
  folder: Folder,
  workspace: Workspace,
): LifecycleSource | undefined {
  return (
    theOnly(executorSources(folder, workspace)) ??
    theOnly(
      workspace.projects
        .filter(({ root }) => folder.list(root).some(({ name }) => name === LIFECYCLE_JSON))
        .flatMap(({ root }) => fileSource(folder, childPath(root, LIFECYCLE_JSON)) ?? []),
    )
  );
}

/** Options that the executor was given, at the place where a target has them, if one does. */
export function inlineSource(options: JsonObject, workspace: Workspace): LifecycleSource {
  const value = without(options, ...RUN_OPTIONS);
  const same = executorTargets(workspace).find((target) =>
    sameValue(member(target.source.value, 'stages'), value['stages']),
  );
  return { document: workspace.nxJson.document, at: [], ...same?.source, value };
}

function theOnly(candidates: readonly LifecycleSource[]): LifecycleSource | undefined {
  // Two targets with the same lifecycle, such as one that writes and one that checks, count once.
  const distinct = candidates.filter(
    (candidate, index) =>
      candidates.findIndex((other) =>
        other.at.length > 0
          ? sameValue(other.value, candidate.value)
          : other.document.path === candidate.document.path,
      ) === index,
  );
  if (distinct.length < 2) return distinct[0];
  const places = distinct.map(({ document, at }) => ({
    file: document.path,
    line: lineOf(document, at),
  }));
  const names = places.slice(0, 10).map(({ file, line }) => `\`${file}:${line}\``);
  const message = `There is more than one lifecycle: ${names.join(' and ')}. Keep one, or name it with \`--config-file\`.`;
  throw new BadInput(places.map((place) => ({ id: 'ambiguous-lifecycle', ...place, message })));
}

function executorTargets(workspace: Workspace): { project: Project; source: LifecycleSource }[] {
  const { defaults, projects } = workspace;
  const documents = new Map(documentsOf(workspace).map((document) => [document.path, document]));
  return projects.flatMap((project) =>
    targetNames(project).flatMap((name) => {
      const target = resolveTarget(project, name, defaults);
      if (!target || !EXECUTORS.includes(target.executor ?? '')) return [];
      const layers = [...target.defaults, ...target.own];
      const place: Place | undefined = layers.findLast(({ config }) => config['options']);
      const document = documents.get(place?.file ?? '');
      const value = valuesOf(layers)['options'] ?? {};
      return place && document
        ? { project, source: { document, at: [...place.at, 'options'], value } }
        : [];
    }),
  );
}

function executorSources(folder: Folder, workspace: Workspace): LifecycleSource[] {
  return executorTargets(workspace).flatMap(({ project, source }) => {
    const option = (key: string): Json | undefined => member(source.value, key);
    if ((option('stages') ?? option('bindings')) !== undefined) {
      return { ...source, value: without(source.value as JsonObject, ...RUN_OPTIONS) };
    }
    if ((option('configFile') ?? option('cwd')) === undefined) return [];

    const key = option('configFile') === undefined ? 'cwd' : 'configFile';
    const fail = (id: 'no-lifecycle' | 'unsafe-path', message: string): BadInput =>
      badInput(id, source.document.path, lineOf(source.document, [...source.at, key]), message);
    const parts = [option('cwd') ?? '', option('configFile') ?? LIFECYCLE_JSON];
    if (!parts.every((part) => typeof part === 'string')) {
      throw fail('no-lifecycle', '`cwd` and `configFile` must be strings.');
    }
    const paths = parts.map((part) => expandTokens(part, project));
    if (paths.some(isAbsoluteAnywhere)) {
      throw fail('unsafe-path', '`cwd` and `configFile` must be relative to the workspace.');
    }
    const path = joinPath(...paths);
    const found = fileSource(folder, path);
    if (found) return found;
    throw fail('no-lifecycle', `The config file \`${path}\` does not exist.`);
  });
}

function expandTokens(path: string, { name, root }: Project): string {
  return path
    .replaceAll('\\', '/')
    .replace(/^\{workspaceRoot\}\/?/, '')
    .replaceAll('{projectRoot}', () => root || '.')
    .replaceAll('{projectName}', () => name);
}
