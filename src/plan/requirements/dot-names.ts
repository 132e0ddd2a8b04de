// In Nx's globs no wildcard matches a folder that starts with a dot, as in `gen--src/.api/a.proto`.
// A binding that ends in `*` still means such a target, so it is bound by its own name as well.
import { isGlob } from '../../files/glob';
import { prefixOf } from '../../lifecycle/patterns';
import { type Binding, bindingsOf, type Stage, targetOf } from '../../lifecycle/stage';
import { dependsOnOf, type Layer } from '../../workspace/layer';
import { type Project, targetNames } from '../../workspace/project';
import type { Workspace } from '../../workspace/workspace';

export function withDotNames(stages: readonly Stage[], workspace: Workspace): readonly Stage[] {
  const bindings = stages.flatMap(bindingsOf);
  const patterns = bindings
    .filter(({ target }) => prefixOf(target) !== undefined)
    .sort((a, b) => b.target.length - a.target.length);
  if (patterns.length === 0) return stages;

  const names = [...new Set(knownNames(workspace))].filter(
    (name) => name.includes('/.') && !isGlob(name) && !bindings.some((b) => b.target === name),
  );
  const patternOf = (name: string): Binding | undefined =>
    patterns.find(({ target }) => name.startsWith(target.slice(0, -1)));
  const expand = (binding: Binding): Binding[] => [
    binding,
    ...names
      .filter((name) => patternOf(name) === binding)
      .map((name) => ({ ...binding, target: name, nxName: name })),
  ];
  return stages.map((stage) => ({
    ...stage,
    hooks: stage.hooks.map((hook) => ({ ...hook, bindings: hook.bindings.flatMap(expand) })),
  }));
}

function knownNames({ projects, defaults, nxJson }: Workspace): string[] {
  const inferredIn = ({ inferred }: Project): string[] => [...(inferred?.keys() ?? [])];
  const names = projects.flatMap((project) => [...targetNames(project), ...inferredIn(project)]);
  if (nxJson.plugins.length === 0 || projects.some(({ inferred }) => inferred)) return names;
  // Without Nx's answer, an inferred name shows only in what an earlier write made of it.
  const layers: Layer[] = [
    ...defaults.keys().flatMap((key) => defaults.entries(key)),
    ...projects.flatMap(({ manifests }) =>
      manifests.flatMap(({ tuned }) => tuned.map(([, l]) => l)),
    ),
  ];
  const entries = layers.flatMap(({ config }) => dependsOnOf(config) ?? []);
  return [...names, ...defaults.keys(), ...entries.flatMap((entry) => targetOf(entry) ?? [])];
}
