import { joinPath } from '../files/folder';
import { isArray, isObject, type Json, type JsonObject, member, stringsOf } from '../jsonc/value';
import type { Project } from '../workspace/project';

const USUAL_OUTPUT = /^(dist|build|out|lib|esm?|cjs)\//;
const SOURCE = /(?<!\.d)\.([cm]?ts|tsx|vue|svelte)$/;

export function packageOf({ manifests: [lowest] }: Project): Json | undefined {
  return lowest.kind === 'package.json' ? lowest.document.value : undefined;
}

/** The files that an import of the package may load, from the project's root. */
function entryPoints(project: Project): string[] {
  const manifest = packageOf(project);
  const values = ['main', 'module', 'exports', 'types'].map((key) => member(manifest, key));
  for (const value of values) {
    if (isObject(value) || isArray(value)) for (const one of Object.values(value)) values.push(one);
  }
  return values.flatMap((value) => (typeof value === 'string' ? joinPath(value) : []));
}

/** Whether others can import its sources, as through a custom condition in `exports`. */
export function exportsSource(project: Project): boolean {
  return entryPoints(project).some((path) => SOURCE.test(path));
}

/** Whether others need no build of it, whichever entry point they take. */
export function exportsOnlySource(project: Project): boolean {
  return exportsSource(project) && !entryPoints(project).some((path) => USUAL_OUTPUT.test(path));
}

/**
 * The folder of the project that holds its entry points, if a build with these values writes it.
 * Where the build declares no outputs, the folder's name decides.
 */
export function builtFolder(project: Project, build: JsonObject): string | undefined {
  const outputs = outputsOf(project, build);
  const isBuilt = (path: string): boolean => {
    if (outputs.length === 0) return USUAL_OUTPUT.test(path);
    return outputs.some((output) => `${joinPath(project.root, path)}/`.startsWith(`${output}/`));
  };
  return entryPoints(project).find(isBuilt)?.split('/')[0];
}

/** From the workspace root, each up to its first wildcard. */
function outputsOf({ root, name }: Project, { outputs, options }: JsonObject): string[] {
  const path = member(options, 'outputPath');
  const stated = typeof path === 'string' ? [path, ...stringsOf(outputs)] : stringsOf(outputs);
  return stated
    .map((output) =>
      output
        .replace('{workspaceRoot}', '.')
        .replace('{projectRoot}', () => root || '.')
        .replace('{projectName}', () => name),
    )
    .map((output) => joinPath(output.split(/[*{!]/, 1).join('')))
    .filter((output) => output !== '' && output !== root);
}
