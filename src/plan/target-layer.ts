import { type JsonObject, member, without } from '../jsonc/value';
import type { Layer } from '../workspace/layer';
import { type NamedLayer, type Project, topManifest, withTargets } from '../workspace/project';
import type { Target } from '../workspace/target';

/** The highest of the project's layers that declares the target. A bare script gets a new one. */
export function layerToEdit(project: Project, name: string, target: Target): Layer {
  const { document, at } = topManifest(project);
  return target.own.at(-1) ?? { file: document.path, at: [...at, name], config: {} };
}

/** `project` with other values for the target in that layer's file, or without it there. */
export function withLayer(
  project: Project,
  name: string,
  { file }: Layer,
  config: JsonObject | undefined,
): Project {
  const manifest =
    project.manifests.find(({ document }) => document.path === file) ?? topManifest(project);
  const { targets } = manifest;
  return withTargets(
    project,
    manifest,
    config ? { ...targets, [name]: config } : without(targets, name),
  );
}

/** `project` with no other target, so that editing one of thousands does not copy them all. */
export function onlyTarget(project: Project, name: string): Project {
  return project.manifests.reduce((narrowed, manifest) => {
    const config = member(manifest.targets, name);
    return withTargets(narrowed, manifest, config === undefined ? {} : { [name]: config });
  }, project);
}

/** The project's targets that set edges or metadata, and whose values pass the test. */
export function layersWhere(
  { manifests }: Project,
  test: (config: JsonObject) => boolean,
): NamedLayer[] {
  const [lower, upper] = manifests;
  const tuned = upper ? [...lower.tuned, ...upper.tuned] : lower.tuned;
  return tuned.filter(([, { config }]) => test(config));
}
