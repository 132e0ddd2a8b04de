import { isArray, type Json, member } from '../jsonc/value';
import type { Layer } from './layer';
import { mayHave, type Release, type Releases, SINCE, surelyHas } from './nx-version';

export const RUN_COMMANDS = 'nx:run-commands';
export const RUN_SCRIPT = 'nx:run-script';

/** The releases that changed how a target is merged with its defaults, newest first. */
const MERGE_CHANGES = [SINCE.ownDefaultCommand, SINCE.filteredDefaults, SINCE.layeredDefaults];

/** One release for each way of merging that a workspace's Nx may have. */
export interface MergeReleases {
  readonly newest: Release;
  readonly older: readonly Release[];
}

export function mergeReleasesOf(nx: Releases): MergeReleases {
  const possible = [
    ...MERGE_CHANGES.filter((since) => mayHave(nx, since)),
    SINCE.layeredDefaults - 1,
  ];
  const oldest = possible.findIndex((since) => surelyHas(nx, since));
  const [newest = 0, ...older] = oldest < 0 ? possible : possible.slice(0, oldest + 1);
  return { newest, older };
}

/** Layers that Nx has merged, and what they run. What they run decides whether more can join. */
export interface Merged {
  readonly executor: string | undefined;
  readonly command: string | undefined;
  readonly commands: string | undefined;
  readonly script: string | undefined;
  readonly layers: readonly Layer[];
}

export const NOTHING: Merged = {
  executor: undefined,
  command: undefined,
  commands: undefined,
  script: undefined,
  layers: [],
};

function textOf(value: Json | undefined): string | undefined {
  if (typeof value === 'string') return value || undefined;
  // Nx compares the lists as joined strings, in which every object reads the same.
  if (!isArray(value)) return undefined;
  return value.map((item) => (typeof item === 'string' ? item : '[object]')).join(' && ');
}

export function fromLayer(layer: Layer, expandShorthand = true): Merged {
  const { executor, command, options } = layer.config;
  const shorthand = expandShorthand ? textOf(command) : undefined;
  return {
    executor: shorthand === undefined ? textOf(executor) : RUN_COMMANDS,
    command: shorthand ?? textOf(member(options, 'command')),
    commands: textOf(member(options, 'commands')),
    script: textOf(member(options, 'script')),
    layers: [layer],
  };
}

function differ(a: string | undefined, b: string | undefined): boolean {
  return a !== undefined && b !== undefined && a !== b;
}

export function compatible(a: Merged, b: Merged): boolean {
  if (a.executor === undefined || b.executor === undefined) return true;
  if (a.executor !== b.executor) return false;
  if (a.executor === RUN_COMMANDS) return !differ(a.command ?? a.commands, b.command ?? b.commands);
  return a.executor !== RUN_SCRIPT || !differ(a.script, b.script);
}

/** An upper layer that runs something else discards the lower one whole. */
export function merge(lower: Merged, upper: Merged): Merged {
  if (upper === NOTHING) return lower;
  if (lower === NOTHING || !compatible(lower, upper)) return upper;
  return {
    executor: upper.executor ?? lower.executor,
    command: upper.command ?? lower.command,
    commands: upper.commands ?? lower.commands,
    script: upper.script ?? lower.script,
    layers: [...lower.layers, ...upper.layers],
  };
}

/** Puts a key's entries under what the project's files say, in the way of one release. */
export function mergeDefaults(
  release: Release,
  entries: readonly Layer[],
  files: readonly Merged[],
): Merged {
  const own = files.reduce(merge, NOTHING);
  if (release < SINCE.filteredDefaults) {
    const expand = release >= SINCE.layeredDefaults;
    return entries.reduceRight((upper, entry) => merge(fromLayer(entry, expand), upper), own);
  }
  const adapted = entries.flatMap((entry) => adaptToTarget(release, entry, own) ?? []);
  return [...adapted, ...files].reduce(merge, NOTHING);
}

/** Nx gives an entry the target's executor and command, so that merging does not discard it. */
function adaptToTarget(release: Release, layer: Layer, own: Merged): Merged | undefined {
  const entry = fromLayer(layer);
  if (differ(entry.executor, own.executor)) return undefined;
  const executor = own.executor ?? entry.executor;
  if (own.executor !== RUN_COMMANDS || (own.command ?? own.commands) === undefined) {
    return { ...entry, executor };
  }
  if (release >= SINCE.ownDefaultCommand && (entry.command ?? entry.commands) !== undefined) {
    return { ...entry, executor: textOf(layer.config['executor']) };
  }
  const { command = entry.command, commands = entry.commands } = own;
  return { ...entry, executor, command, commands };
}
