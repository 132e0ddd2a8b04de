import { isArray, isObject, type Json, member, stringsOf } from '../jsonc/value';
import { prefixOfGlob } from '../lifecycle/patterns';
import type { NxJson } from './nx-json';

const APP = [
  'build',
  'serve',
  'dev',
  'start',
  'preview',
  'serve-static',
  'build-deps',
  'watch-deps',
];
const NATIVE = [
  ...APP,
  'install',
  'prebuild',
  'bundle',
  'export',
  'submit',
  'run-ios',
  'run-android',
];

/** What each of Nx's own plugins may infer, its main target first, where no option renames them. */
const USUAL_TARGETS: Readonly<Record<string, readonly string[]>> = {
  '@nx/cypress/plugin': ['e2e', 'e2e-ci', 'component-test', 'open-cypress'],
  '@nx/detox/plugin': [...APP, 'test'],
  '@nx/eslint/plugin': ['lint'],
  '@nx/expo/plugin': NATIVE,
  '@nx/jest/plugin': ['test'],
  '@nx/js/typescript': ['typecheck', 'build', 'build-deps', 'watch-deps'],
  '@nx/next/plugin': APP,
  '@nx/nuxt/plugin': [...APP, 'build-static'],
  '@nx/playwright/plugin': ['e2e', 'e2e-ci'],
  '@nx/react-native/plugin': [...NATIVE, 'build-ios', 'build-android', 'pod-install', 'sync-deps'],
  '@nx/react/router-plugin': [...APP, 'typecheck'],
  '@nx/remix/plugin': [...APP, 'typecheck'],
  '@nx/rollup/plugin': APP,
  '@nx/rsbuild': [...APP, 'typecheck', 'inspect'],
  '@nx/rspack/plugin': APP,
  '@nx/storybook/plugin': ['storybook', 'build-storybook', 'test-storybook', 'static-storybook'],
  '@nx/vite/plugin': [...APP, 'test', 'typecheck'],
  '@nx/vitest': ['test'],
  '@nx/webpack/plugin': APP,
};

/** The one plugin whose targets never have a `dependsOn`. */
const WITHOUT_EDGES = '@nx/eslint/plugin';
/** These split `e2e-ci` by spec file unasked. Jest's and Vitest's do once `ciTargetName` is set. */
const SPLIT_BY_DEFAULT = ['@nx/cypress/plugin', '@nx/playwright/plugin'];

interface Plugin {
  readonly name: string;
  readonly options: Json | undefined;
}

function pluginsOf({ document, base, plugins }: NxJson): Plugin[] {
  const entries = member(document.value, 'plugins') ?? member(base?.value, 'plugins');
  return plugins.map((name, index) => ({
    name,
    options: member(member(entries, index), 'options'),
  }));
}

function stringsIn(value: Json | undefined): string[] {
  if (typeof value === 'string') return [value];
  return isObject(value) || isArray(value) ? Object.values(value).flatMap(stringsIn) : [];
}

/** `undefined` for a plugin that is not one of Nx's own, and so may infer anything. */
function infers({ name, options }: Plugin, target: string): boolean | undefined {
  const usual = member(USUAL_TARGETS, name);
  if (usual === undefined) return undefined;
  // The glob of a binding such as `type*` stands for every name that starts so.
  const prefix = prefixOfGlob(target);
  const isMeant = (known: string): boolean =>
    prefix === undefined ? target === known : `${known}--`.startsWith(prefix);
  return [...stringsOf(usual), ...stringsIn(options)].some(
    (known) => isMeant(known) || target.startsWith(`${known}--`),
  );
}

/** Whether the files leave it open that a plugin infers a target of this name. */
export function mayBeInferred(nxJson: NxJson, target: string): boolean {
  return pluginsOf(nxJson).some((plugin) => infers(plugin, target) ?? true);
}

/** Whether any plugin is not one of Nx's own. Such a one may make a project of any folder. */
export function hasUnknownPlugin({ plugins }: NxJson): boolean {
  return plugins.some((name) => !Object.hasOwn(USUAL_TARGETS, name));
}

/** Whether one of Nx's own plugins is set up to infer a target of this name. */
export function isUsuallyInferred(nxJson: NxJson, target: string): boolean {
  return pluginsOf(nxJson).some((plugin) => infers(plugin, target));
}

export function mayInferEdges(nxJson: NxJson, target: string): boolean {
  return pluginsOf(nxJson).some(
    (plugin) => plugin.name !== WITHOUT_EDGES && (infers(plugin, target) ?? true),
  );
}

/** The no-ops under which Nx's own plugins list a target for each spec file. */
export function splitTargets(nxJson: NxJson): string[] {
  return [...unsplitTargets(nxJson).keys()];
}

/** For each such no-op, the target that runs all its specs at once: `e2e` for `e2e-ci`. */
export function unsplitTargets(nxJson: NxJson): Map<string, string> {
  const pairs = pluginsOf(nxJson).flatMap(({ name, options }): [string, string][] => {
    const [main] = stringsOf(member(USUAL_TARGETS, name));
    const named = (...keys: string[]): string | undefined =>
      stringsOf(keys.map((key) => member(options, key) ?? null))[0];
    const split = named('ciTargetName') ?? (SPLIT_BY_DEFAULT.includes(name) ? 'e2e-ci' : undefined);
    if (main === undefined || split === undefined) return [];
    const usual = name === '@nx/vite/plugin' ? 'test' : main;
    return [[split, named('targetName', 'testTargetName') ?? usual]];
  });
  return new Map(pairs);
}

/** The targets that plugins are set up for: those that their options name, or else the main one. */
export function expectedTargets(nxJson: NxJson): string[] {
  const names = pluginsOf(nxJson).flatMap(({ name, options }) => {
    const named = targetNamesIn(options);
    return named.length > 0 ? named : stringsOf(member(USUAL_TARGETS, name)).slice(0, 1);
  });
  return [...new Set(names)];
}

function targetNamesIn(options: Json | undefined): string[] {
  return Object.entries(isObject(options) ? options : {}).flatMap(([key, value]) =>
    typeof value === 'string' && /targetName$/i.test(key) ? [value] : targetNamesIn(value),
  );
}
