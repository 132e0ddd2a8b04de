// What a target's `inputs` put into Nx's hash of it, as far as the patterns alone can tell.
import type { Meter } from '../files/budget';
import { compileGlob } from '../files/glob';
import { type Json, type JsonObject, member, stringsOf } from '../jsonc/value';
import { ALWAYS_HASHED, expandInputs, inDependencies } from './inputs';

const PROJECT_ROOT = '{projectRoot}/';
export const WORKSPACE_ROOT = '{workspaceRoot}/';
const FILE_ENDING = /\.([cm]?[jt]sx?|json|ya?ml|s?css|html|graphql|md|txt|xml)$/;

/** A target's inputs by kind. The globs have lost their `{projectRoot}` or `{workspaceRoot}`. */
export interface HashInputs {
  readonly own: readonly string[];
  /** In each of the project's dependencies. */
  readonly upstream: readonly string[];
  readonly workspace: readonly string[];
  /** The `env` and `runtime` entries. */
  readonly values: readonly Json[];
  /** The `dependentTasksOutputFiles` entries. */
  readonly outputs: readonly { readonly glob: string; readonly transitive: boolean }[];
}

/**
 * Nx reads `^production` by the named inputs of each dependency, which are `namedUpstream`.
 * `rootsOf` gives the folders of the projects that an entry's `projects` selects.
 */
export function readHashInputs(
  inputs: readonly Json[],
  named: JsonObject,
  namedUpstream: JsonObject,
  rootsOf: (patterns: string[]) => string[],
): HashInputs {
  const entries = expandInputs(inputs, named);
  const own = entries.filter((entry) => inDependencies(entry) === undefined);
  const upstream = expandInputs(
    entries.flatMap((entry) => inDependencies(entry) ?? []),
    namedUpstream,
  );
  const inNamedProjects = own.flatMap((entry) => {
    const projects = member(entry, 'projects') ?? 'self';
    if (projects === 'self') return [];
    const globs = globsUnder(PROJECT_ROOT, expandInputs([member(entry, 'input') ?? null], named));
    return rootsOf(stringsOf([projects].flat())).flatMap((root) =>
      globs.map((glob) => glob.replace(/^!?/, (sign) => sign + (root && `${root}/`))),
    );
  });
  const all = [...own, ...upstream];
  return {
    own: globsUnder(PROJECT_ROOT, own),
    upstream: globsUnder(PROJECT_ROOT, upstream),
    workspace: [...new Set([...globsUnder(WORKSPACE_ROOT, all), ...inNamedProjects])],
    values: all.filter((entry) => member(entry, 'env') ?? member(entry, 'runtime')),
    outputs: own.flatMap((entry) => {
      const glob = member(entry, 'dependentTasksOutputFiles');
      const transitive = member(entry, 'transitive') === true;
      return typeof glob === 'string' ? { glob, transitive } : [];
    }),
  };
}

function globsUnder(token: string, entries: readonly Json[]): string[] {
  return entries.flatMap((entry) => {
    const glob = member(entry, 'fileset') ?? member(entry, 'json') ?? entry;
    const isUnder = typeof glob === 'string' && glob.replace(/^!/, '').startsWith(token);
    return isUnder ? glob.replace(token, '') : [];
  });
}

export function isEveryFile(glob: string): boolean {
  return glob === '**/*' || glob === '**';
}

/** Compares patterns of files. Thousands of tasks have the same few, so it remembers each match. */
export class FileMatcher {
  private readonly meter: Meter;
  private readonly known = new Map<string, boolean>();

  constructor(meter: Meter) {
    this.meter = meter;
  }

  /**
   * Whether `globs` take in the files of `wanted`, which may be a glob itself. So `production` counts
   * as the whole project although it leaves out the tests, unless `wanted` names such a file.
   */
  includes(globs: readonly string[], wanted: string): boolean {
    if (isEveryFile(wanted)) return globs.some(isEveryFile);
    // Of `*.{yaml,json}`, the first choice stands for all.
    const path = wanted.replace(/\{([^{},]*),[^{}]*\}/g, '$1');
    return (
      globs.some(
        (glob) => !glob.startsWith('!') && (glob === wanted || this.matches(glob, path)),
      ) && !globs.some((glob) => glob.startsWith('!') && this.matches(glob.slice(1), path))
    );
  }

  /** The same for files of the workspace, of which Nx always hashes a few. */
  includesShared(globs: readonly string[], wanted: string): boolean {
    return ALWAYS_HASHED.test(WORKSPACE_ROOT + wanted) || this.includes(globs, wanted);
  }

  /** Whether a `dependentTasksOutputFiles` glob can match a file of one entry of `outputs`. */
  matchesOutput(glob: string, output: string): boolean {
    const { parts, isFile } = readOutput(output);
    const path = parts.join('/');
    // The files in a folder are not known, so any ending may do.
    return isFile
      ? this.matches(glob, path)
      : this.matches(glob.replace(/\*\.[^/*]*$/, '*'), `${path}/a`);
  }

  private matches(glob: string, path: string): boolean {
    this.meter(1);
    const key = `${glob}\n${path}`;
    const found = this.known.get(key) ?? compileGlob(glob, { dot: true, meter: this.meter })(path);
    this.known.set(key, found);
    return found;
  }
}

/** Whether a `dependentTasksOutputFiles` glob takes in TypeScript's declarations and nothing else. */
export function isForDeclarations(glob: string): boolean {
  const endings = glob
    .slice(glob.lastIndexOf('*') + 1)
    .split(/[{},]/)
    .filter((one) => /\w/.test(one));
  return endings.length > 0 && endings.every((one) => /\bd\.[cm]?ts|tsbuildinfo/.test(one));
}

/** The `dependentTasksOutputFiles` globs for one entry of `outputs`, whichever project has it. */
export function globsForOutput(output: string): string[] {
  const { parts, isFile } = readOutput(output);
  // Only what follows the last token is the same in every project.
  const tail = parts.slice(parts.findLastIndex((part) => part.includes('}')) + 1).join('/');
  if (tail === '') return ['**/*'];
  const [file, folder] = [`**/${tail}`, `**/${tail}/**`];
  // `api.gen` may be either.
  return !isFile ? [folder] : FILE_ENDING.test(tail) ? [file] : [file, folder];
}

/** The parts of an output's path before its first wildcard. Tokens such as `{projectRoot}` stay. */
function readOutput(output: string): { parts: string[]; isFile: boolean } {
  const all = output
    .replace(WORKSPACE_ROOT, '')
    .split('/')
    .filter((part) => part !== '' && part !== '.');
  const wild = all.findIndex((part) => /[*?[(,]/.test(part));
  const isFile = wild < 0 && /[^./]\.[a-z]+$/i.test(output);
  return { parts: wild < 0 ? all : all.slice(0, wild), isFile };
}
